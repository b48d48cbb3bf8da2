const { randomBytes } = require('node:crypto');
const { runMigrations } = require('bullmq');
const { startThrowawayPostgres } = require('../../src/runtime/embedded-postgres');
const { Database } = require('../../src/store/database');
const { migrate } = require('../../src/store/migrate');
const { beside, sql } = require('./sql');

/**
 * One PostgreSQL for the whole run, unless TEST_DATABASE_URL names one, and on it an empty store. Each service starts
 * on a copy of that, which costs far less than migrating.
 */
module.exports = async () => {
  const postgres = process.env.TEST_DATABASE_URL ? undefined : await startThrowawayPostgres({ max_connections: '400' });
  const url = (process.env.TEST_DATABASE_URL ||= postgres.url);
  const template = (process.env.TEST_TEMPLATE = `test_template_${randomBytes(8).toString('hex')}`);
  const tearDown = () => postgres?.stop() ?? sql(url, `drop database if exists ${template}`);
  globalThis.tearDownTestPostgres = tearDown;
  try {
    await sql(url, `create database ${template}`);
    const db = await Database.connect(beside(url, template));
    await migrate(db)
      .then(() => db.withClient(runMigrations))
      .finally(() => db.close());
  } catch (error) {
    await tearDown();
    throw error;
  }
};
