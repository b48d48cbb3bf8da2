import { createWriteStream, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Command } from 'commander';
import { lexicographicSortSchema, printSchema } from 'graphql';
import { startApi } from '../../src/api/http/server';
import { apiSchema } from '../../src/api/schema';
import { ServiceClient } from '../../src/cli/client/service-client';
import { DEMO_START } from '../../src/cli/demo/firm';
import { Clock } from '../../src/runtime/clock';
import { startThrowawayPostgres } from '../../src/runtime/embedded-postgres';
import { ALL_LANES, type Lane } from '../../src/runtime/lanes';
import { Lifetime } from '../../src/runtime/lifetime';
import { createLog } from '../../src/runtime/log';
import { releaseVersion } from '../../src/runtime/release';
import { openApp, type App } from '../../src/services/app';
import { startWorkers } from '../../src/services/jobs/dispatcher';
import { ensureAdminKey } from '../../src/services/keys';
import { saveBackup } from '../../src/store/backup/saving';
import { migrations } from '../../src/store/migrations';
import { processors } from '../../workers';
import { EVE, fillBook, holdExpiringOption, tradeLate, tradeToday } from './book';
import { digestOfMigration, FILES, FIXTURES, StoppedClock, type Answer, type Manifest } from './fixture';
import { questionsOf } from './questions';

/** The key that tests start a service with, so that starting one adds none to the store. */
const KEY = 'made-up-admin-key-for-tests';
/** Longer than workers take to notice that a job is due. */
const QUIET_MS = 3000;

async function withService<T>(
  databaseUrl: string,
  clock: Clock,
  use: (client: ServiceClient, app: App) => Promise<T>,
): Promise<T> {
  const app = await openApp({ databaseUrl, clock, log: createLog('error') });
  await ensureAdminKey(app, KEY);
  const api = await startApi(app, { host: '127.0.0.1', port: 0 });
  try {
    return await use(new ServiceClient(api.url, KEY), app);
  } finally {
    await api.stop();
    await app.close();
  }
}

async function untilQuiet({ db, clock }: App): Promise<void> {
  const busy = 'select from jobs where finished_at is null or finished_at > $1 limit 1';
  do await setTimeout(QUIET_MS);
  while ((await db.query(busy, [new Date(clock.now().getTime() - QUIET_MS)])).length > 0);
}

async function withWorkers(app: App, lanes: readonly Lane[], work: () => Promise<void>): Promise<void> {
  const workers = startWorkers(app, processors, lanes);
  await work()
    .then(() => untilQuiet(app))
    .finally(() => workers.stop());
}

async function makeFixture(folder: string, lifetime: Lifetime): Promise<void> {
  const postgres = await startThrowawayPostgres();
  lifetime.atEnd(() => postgres.stop());
  await withService(postgres.url, Clock.startingAt(EVE), holdExpiringOption);
  const clock = Clock.startingAt(DEMO_START);
  await withService(postgres.url, clock, async (client, app) => {
    await withWorkers(app, ALL_LANES, () => fillBook(client, lifetime));
    // A store may be stopped with work in hand: here a close to work out again, and a fill that margin has not followed.
    await withWorkers(app, ['urgent'], () => tradeLate(client));
    await tradeToday(client);
  });

  const now = clock.now();
  const answers: Answer[] = [];
  await withService(postgres.url, new StoppedClock(now), async (client) => {
    for (const question of questionsOf(apiSchema()))
      answers.push({ ...question, answer: await client.query(question.query) });
  });

  mkdirSync(folder, { recursive: true });
  const manifest: Manifest = {
    note: 'Every party, position, price and key in this store is made up.',
    clock: now.toISOString(),
    rowCounts: await saveBackup(postgres.url, createWriteStream(join(folder, FILES.backup))),
    migrations: Object.fromEntries(migrations.map(({ name }) => [name, digestOfMigration(name)])),
  };
  writeFileSync(join(folder, FILES.manifest), `${JSON.stringify(manifest, null, 2)}\n`);
  writeFileSync(join(folder, FILES.answers), answers.map((answer) => `${JSON.stringify(answer)}\n`).join(''));
  writeFileSync(join(folder, FILES.schema), `${printSchema(lexicographicSortSchema(apiSchema()))}\n`);

  const empty = Object.keys(manifest.rowCounts).filter((table) => manifest.rowCounts[table] === 0);
  console.log(`\nWrote ${folder}, with ${answers.length} answers. Empty tables: ${empty.join(', ') || 'none'}.`);
}

const program: Command = new Command('release-fixture')
  .description("keep this version's store, answers, schema and migrations, for later releases to be tested against")
  .option('--replace', 'make them again, which is right only until this version is released')
  .action(async ({ replace }: { replace?: boolean }) => {
    const folder = join(FIXTURES, releaseVersion());
    if (existsSync(folder) && !replace)
      program.error(`${folder} exists. Raise the version in package.json or, if it is not released, give --replace.`);
    await Lifetime.run((lifetime) => makeFixture(folder, lifetime).then(() => lifetime.hurry()));
  });

void program.parseAsync().then(
  () => process.exit(),
  (error: unknown) => {
    console.error(error);
    process.exit(1);
  },
);
