// node scripts/run.js [--pages] [PROGRAM [ARGUMENTS…]]: installs and builds if needed, then runs PROGRAM.
// The dashboard and the explorer are built only with --pages.
const { runMain } = require('node:module');
const { join } = require('node:path');
const { buildIfStale, buildPagesIfStale, installIfNeeded, root } = require('./readiness');

const withPages = process.argv[2] === '--pages';
const [program, ...args] = process.argv.slice(withPages ? 3 : 2);

try {
  installIfNeeded();
  buildIfStale();
  if (withPages) buildPagesIfStale();
} catch (error) {
  console.error(error.message);
  process.exit(2);
}

// In this same process, so that signals and the exit code need no passing on.
if (program) {
  process.argv = [process.execPath, join(root, program), ...args];
  runMain();
}
