import { createPostgresBackend, Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { Client } from 'pg';
import { Lock } from '../../src/store/locks';
import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { atEnd, serviceForEachTest, type Service } from '../support/service';

const holders: Client[] = [];
const release = () => Promise.all(holders.splice(0).map((client) => client.end()));
// Before the services stop, since they wait for their running jobs.
afterEach(release);

const start = serviceForEachTest();
const withWorkers = ({ databaseUrl, clock }: Service) => start({ databaseUrl, clock });
const file = (net) => `account,series,net\nA,HSIH6,${net}`;

/** Holds the book's lock, so that a job runs up to it and waits. */
async function holdBook({ databaseUrl }: Service) {
  const client = new Client({ connectionString: databaseUrl });
  await client.connect();
  await client.query('select pg_advisory_lock($1, 0)', [Lock.BOOK]);
  holders.push(client);
}

test('a running job shows its progress, changes nothing if cancelled, and can be retried', async () => {
  const service = await start();
  await holdBook(service);
  const id = await service.submit('positions', file(5));
  await eventually(async () =>
    expect(await service.get(`{ job(id: "${id}") { state progress } }`)).toEqual({ state: 'RUNNING', progress: 0.2 }),
  );
  await service.change(`jobCancel(id: "${id}")`);
  await release();
  await service.load('parties', 'party\nNEXT_IN_THE_LANE');
  expect([(await service.finished(id)).state, await service.positions()]).toEqual(['CANCELLED', []]);

  await service.change(`jobRetry(id: "${id}")`);
  expect(await service.finished(id)).toMatchObject({
    state: 'SUCCEEDED',
    progress: 1,
    attempt: 2,
    result: { accounts: 1 },
  });
  for (const verb of ['Retry', 'Cancel'])
    expect((await service.attempt(`job${verb}(id: "${id}")`)).errors).toMatchObject([{ code: 'CONFLICT' }]);
});

test('a position file that is retried does not displace one that came after it', async () => {
  const service = await start({ workers: false });
  const older = await service.submit('positions', file(1));
  await service.change(`jobCancel(id: "${older}")`);
  await withWorkers(service);
  await service.load('positions', file(15_001));
  await service.change(`jobRetry(id: "${older}")`);
  expect((await service.finished(older)).error).toMatch(/older file/);
  expect(await service.usages()).toMatchObject([{ status: 'BREACH' }]);
});

function importsQueue({ app: { backends } }: Service) {
  if (!backends.redisUrl)
    return new Queue(
      'imports',
      { connection: { connectionString: backends.databaseUrl, migrate: true } },
      createPostgresBackend,
    );
  const connection = new Redis(backends.redisUrl);
  atEnd(async () => connection.disconnect());
  return new Queue('imports', { connection, prefix: backends.namespace });
}

test('a run that loses its connections is run again, and a queue that is emptied loses nothing', async () => {
  const service = await start();
  await holdBook(service);
  const ids = [
    await service.submit('fills', 'id,account,series,side,quantity\nF1,B,HSIH6,BUY,3'),
    await service.submit('positions', file(5)),
  ];
  const queue = importsQueue(service);
  await eventually(async () => expect([await queue.getActiveCount(), await queue.getWaitingCount()]).toEqual([1, 1]));
  await queue.drain();
  await queue.close();
  const ofTheRun = `from pg_locks where locktype = 'advisory' and (classid = ${Lock.JOB} or not granted) and pid <> pg_backend_pid()
    and database = (select oid from pg_database where datname = current_database())`;
  await eventually(async () =>
    expect(await service.app.db.query(`select pid ${ofTheRun} and not granted`)).toHaveLength(1),
  );
  await service.app.db.query(`select pg_terminate_backend(pid, 30000) ${ofTheRun}`);
  await release();
  expect(await Promise.all(ids.map((id) => service.finished(id)))).toMatchObject([
    { state: 'SUCCEEDED', attempt: 2, result: { recorded: 1 } },
    { state: 'SUCCEEDED', attempt: 1 },
  ]);
  expect(await service.positions()).toMatchObject([{ long: 5 }, { long: 3 }]);
});

test('jobs left by a dead worker are run by the next, but not for ever', async () => {
  const service = await start({ workers: false });
  const [lost, orphaned, doomed] = await Promise.all(
    ['A', 'B', 'C'].map((code) => service.submit('parties', `party\n${code}`)),
  );
  const abandon = (id, interruptions) =>
    service.app.db.query("update jobs set state = 'RUNNING', interruptions = $2 where id = $1", [id, interruptions]);
  await abandon(orphaned, 0);
  await abandon(doomed, 4);
  await withWorkers(service);
  expect(await Promise.all([lost, orphaned, doomed].map((id) => service.finished(id)))).toMatchObject([
    { state: 'SUCCEEDED', attempt: 1 },
    { state: 'SUCCEEDED', attempt: 2 },
    { state: 'FAILED', error: expect.stringContaining('5 times') },
  ]);
  expect(await service.list('parties', 'code')).toEqual([{ code: 'A' }, { code: 'B' }]);
});

test('reconciliation finds drift that hides a breach, and mends it unless it is a dry run', async () => {
  const service = await start();
  await service.record(fill('A', 'HSIH6', 10), fill('B', 'HSIH6', 10));
  await service.app.db.query("update fills set quantity = 15001 where account = 'A'");
  await service.app.db.query("update limit_usages set known = 3 where party = 'B'");
  const found = {
    positionDrift: { first: [{ account: 'A', before: { long: 10 }, after: { long: 15_001 } }] },
    exposureDrift: {
      first: [
        { party: 'A', recomputed: '15001' },
        { party: 'B', kept: '3', recomputed: '10' },
      ],
    },
  };
  expect((await service.runJob('RECONCILIATION', {}, true)).result).toMatchObject(found);
  expect(await service.events()).toEqual([]);
  expect((await service.runJob('RECONCILIATION')).result).toMatchObject(found);
  expect(await service.events()).toMatchObject([{ type: 'BREACH_OPENED', cause: { type: 'REEVALUATION' } }]);
  expect((await service.runJob('REEVALUATION')).result).toMatchObject({ positions: 2, exposureDrift: { count: 0 } });
});
