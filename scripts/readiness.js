// Plain JavaScript with no packages: it runs on a fresh clone, before anything is installed or built.
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
const STAMP = join(root, 'dist', '.sources');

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

function digestOfSources() {
  const folders = readJson('tsconfig.json').include.filter((folder) => fs.existsSync(join(root, folder)));
  const sources = folders.flatMap((folder) =>
    fs.readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  const hash = createHash('sha256');
  for (const path of ['tsconfig.json', 'package-lock.json', ...sources.filter((name) => name.endsWith('.ts')).sort()])
    hash.update(`${path}\0`).update(fs.readFileSync(join(root, path)));
  return hash.digest('hex');
}

function buildIfStale() {
  const digest = digestOfSources();
  if (fs.existsSync(STAMP) && fs.readFileSync(STAMP, 'utf8') === digest) return;
  fs.rmSync(STAMP, { force: true });
  step('Building', process.execPath, [join(root, 'node_modules', 'typescript', 'bin', 'tsc')]);
  fs.chmodSync(join(root, readJson('package.json').bin.headroom), 0o755);
  fs.writeFileSync(STAMP, digest);
}

module.exports = { buildIfStale, installIfNeeded, root };
