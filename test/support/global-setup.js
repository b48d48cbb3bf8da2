/** One PostgreSQL for the whole run, unless TEST_DATABASE_URL names one. Each test makes its own database on it. */
module.exports = async () => {
  if (process.env.TEST_DATABASE_URL) return;
  const { startThrowawayPostgres } = require('../../src/runtime/embedded-postgres');
  const postgres = await startThrowawayPostgres({ max_connections: '400' });
  process.env.TEST_DATABASE_URL = postgres.url;
  globalThis.stopTestPostgres = postgres.stop;
};
