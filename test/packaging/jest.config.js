const unit = require('../../jest.config');

// These install from the registry and build from nothing, so `npm test` leaves them out.
module.exports = {
  rootDir: '../..',
  roots: ['<rootDir>/test/packaging'],
  testMatch: ['**/*.packaging.ts'],
  testTimeout: 20 * 60_000,
  maxWorkers: 1,
  transform: unit.transform,
  runtime: unit.runtime,
};
