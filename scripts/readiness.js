// Plain JavaScript with no packages: it runs on a fresh clone, before anything is installed or built.
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');

const readJson = (...path) => JSON.parse(fs.readFileSync(join(root, ...path), 'utf8'));

/** A step's output goes to standard error, which leaves standard output to the program that was asked for. */
function step(message, command, args, options) {
  console.error(`${message}…`);
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) throw new Error(`${message} failed${error ? `: ${error.message}` : '. The cause is above.'}`);
}

function requireNode() {
  const needed = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(needed, 'en', { numeric: true }) < 0)
    throw new Error(`Headroom needs Node ${needed} or later, and this is ${process.versions.node}.`);
}

/** npm writes this record last, so an install that was cut short has none. */
function isInstalled() {
  if (!fs.existsSync(join(root, 'node_modules', '.package-lock.json'))) return false;
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json').packages;
  return Object.keys({ ...dependencies, ...devDependencies }).every(
    (name) =>
      fs.existsSync(join(root, 'node_modules', name, 'package.json')) &&
      readJson('node_modules', name, 'package.json').version === locked[`node_modules/${name}`]?.version,
  );
}

function installIfNeeded() {
  requireNode();
  if (isInstalled()) return;
  const args = ['ci', '--include=dev', '--include=optional', '--ignore-scripts', '--no-audit', '--no-fund'];
  step('Installing packages', 'npm', args, { shell: process.platform === 'win32' });
}

/** The files in some folders whose names match. */
function filesIn(folders, pattern) {
  return folders
    .filter((folder) => fs.existsSync(join(root, folder)))
    .flatMap((folder) => fs.readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => pattern.test(path))
    .sort();
}

/** Runs `build` unless the stamp says that it last ran on these same sources and packages. */
function ifStale(stamp, sources, build) {
  const hash = createHash('sha256');
  for (const path of ['package-lock.json', ...sources])
    hash.update(`${path}\0`).update(fs.readFileSync(join(root, path)));
  const digest = hash.digest('hex');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === digest) return;
  fs.rmSync(stamp, { force: true });
  build();
  fs.writeFileSync(stamp, digest);
}

function buildIfStale() {
  const sources = ['tsconfig.json', ...filesIn(readJson('tsconfig.json').include, /\.ts$/)];
  ifStale(join(root, 'dist', '.sources'), sources, () => {
    step('Building', process.execPath, [join(root, 'node_modules', 'typescript', 'bin', 'tsc')]);
    fs.chmodSync(join(root, readJson('package.json').bin.headroom), 0o755);
  });
}

function buildPagesIfStale() {
  const sources = filesIn(['web'], /(?<!\.d)\.(tsx?|mjs|json|html|css|svg|graphql)$/);
  ifStale(join(root, 'dist', 'web', '.sources'), sources, () => {
    const vite = join(root, 'node_modules', 'vite', 'bin', 'vite.js');
    step('Building the pages', process.execPath, [vite, 'build', 'web'], {
      env: { ...process.env, NODE_ENV: 'production' },
    });
  });
}

module.exports = { buildIfStale, buildPagesIfStale, installIfNeeded, root };
