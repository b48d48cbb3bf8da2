const { availableParallelism } = require('node:os');

module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  globalSetup: '<rootDir>/test/support/global-setup.js',
  globalTeardown: '<rootDir>/test/support/global-teardown.js',
  testTimeout: 120_000,
  // Tests spend much of their time waiting on other processes, so no core is kept back. Each worker holds connections.
  maxWorkers: Math.min(4, availableParallelism()),
  // A worker keeps the modules of every file that it has run.
  workerIdleMemoryLimit: '1GB',
  // jose is published as ES modules only, which Node can require and jest cannot.
  transformIgnorePatterns: ['/node_modules/(?!jose/)'],
  transform: {
    '\\.ts$|/node_modules/jose/.+\\.js$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, useDefineForClassFields: false },
        },
        module: { type: 'commonjs', ignoreDynamic: true },
      },
    ],
  },
};
