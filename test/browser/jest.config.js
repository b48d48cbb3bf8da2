const { join } = require('node:path');
const base = require('../../jest.config');

// Files named *.browser.ts need Chromium and the built pages. The *.test.ts beside them run with `npm test`.
module.exports = { ...base, rootDir: join(__dirname, '../..'), testMatch: ['**/*.browser.ts'], maxWorkers: 1 };
