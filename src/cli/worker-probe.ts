// The health check of a container of workers, which serve nothing. Workers query PostgreSQL every second, so
// they are well if a connection from this address, under the name in PGAPPNAME, has lately done so.
import { Client } from 'pg';
import { readSetting } from '../runtime/settings';
import { reasonOf } from '../runtime/setup-error';

const SILENT_AFTER = '15 seconds';

async function probe(): Promise<void> {
  const client = new Client({ connectionString: readSetting('DATABASE_URL'), application_name: 'headroom-probe' });
  try {
    await client.connect();
    const { rowCount } = await client.query(
      `select from pg_stat_activity where datname = current_database() and client_addr = inet_client_addr()
         and application_name = $1 and query_start > now() - $2::interval`,
      [process.env.PGAPPNAME, SILENT_AFTER],
    );
    if (rowCount === 0) throw new Error(`No worker here has queried the database in ${SILENT_AFTER}.`);
  } finally {
    await client.end();
  }
}

probe().catch((error: unknown) => {
  console.error(reasonOf(error));
  process.exitCode = 1;
});
