import { Migrator } from '@mikro-orm/migrations';
import { defineConfig, type Options } from '@mikro-orm/postgresql';
import { CONNECTION_TIMEOUTS } from '../runtime/pulse';
import { entities } from './entities';
import { migrations } from './migrations';

export function ormOptions(url: string): Options {
  return defineConfig({
    clientUrl: url,
    // The driver reads the URL itself, so that settings such as sslmode are kept.
    driverOptions: {
      // A lost connection is reported by the statement that meets it, so knex need not print it too.
      log: { warn: () => undefined },
      connection: { connectionString: url, ...CONNECTION_TIMEOUTS, pipeline: true, options: '-c jit=off' },
    },
    entities,
    extensions: [Migrator],
    migrations: { migrationsList: migrations, tableName: 'migrations', silent: true, snapshot: false },
    pool: { min: 0, max: 16 },
    ensureDatabase: false,
    colors: false,
  });
}
