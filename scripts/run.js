// node scripts/run.js [PROGRAM [ARGUMENTS…]]: installs and builds if needed, then runs PROGRAM.
const { runMain } = require('node:module');
const { join } = require('node:path');
const { buildIfStale, installIfNeeded, root } = require('./readiness');

try {
  installIfNeeded();
  buildIfStale();
} catch (error) {
  console.error(error.message);
  process.exit(2);
}

// In this same process, so that signals and the exit code need no passing on.
const [program, ...args] = process.argv.slice(2);
if (program) {
  process.argv = [process.execPath, join(root, program), ...args];
  runMain();
}
