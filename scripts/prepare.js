// npm runs this on `npm install`, on `npm pack` and on an install from git. Without the dev tools it has nothing to do.
const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { buildIfStale, buildPagesIfStale, root } = require('./readiness');

if (existsSync(join(root, 'node_modules', 'typescript'))) buildIfStale();
if (existsSync(join(root, 'node_modules', 'vite'))) buildPagesIfStale();
