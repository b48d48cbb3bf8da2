const { chmodSync, mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

/** One PostgreSQL for the whole run, unless TEST_DATABASE_URL names one. Each test makes its own database on it. */
module.exports = async () => {
  if (process.env.TEST_DATABASE_URL) return;
  const { startEmbeddedPostgres } = require('../../src/runtime/embedded-postgres');
  const folder = mkdtempSync(join(tmpdir(), 'headroom-test-'));
  chmodSync(folder, 0o755);
  const postgres = await startEmbeddedPostgres(join(folder, 'postgres'), { fsync: 'off', max_connections: '400' });
  process.env.TEST_DATABASE_URL = postgres.url;
  globalThis.stopTestPostgres = async () => {
    await postgres.stop();
    rmSync(folder, { recursive: true, force: true });
  };
};
