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

/** Takes a lock on a connection of its own, and gives the way to let it go. */
async function hold({ databaseUrl }: Service, statement: string, values: unknown[] = []) {
  const client = new Client({ connectionString: databaseUrl });
  await client.connect();
  holders.push(client);
  await client.query('begin');
  await client.query(statement, values);
  return () => client.query('rollback');
}

/** Holds the book's lock, so that a job runs up to it and waits. */
const holdBook = (service: Service) => hold(service, 'select pg_advisory_xact_lock($1, 0)', [Lock.BOOK]);

/** Waits until a statement with this text is held up by a lock. The schedule's own look at the ledger does not count. */
const heldAt = ({ app }: Service, text: string) =>
  eventually(async () =>
    expect(
      await app.db.query(
        `select pid from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'
           and query like $1 and query not like '%report_watch%'`,
        [`%${text}%`],
      ),
    ).not.toEqual([]),
  );

const enqueue = async (service: Service, kind: string) =>
  (await service.change(`jobEnqueue(kind: "${kind}")`, 'job { id }')).job.id;
const stateOf = async (service: Service, id: string) => (await service.get(`{ job(id: "${id}") { state } }`)).state;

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

const deltas = (delta) => `series,delta\nHSI26000C6,${delta}`;

test('a file that is retried does not displace one that came after it', async () => {
  const service = await start({ workers: false });
  const older = [await service.submit('positions', file(1)), await service.submit('deltas', deltas(0.1))];
  for (const id of older) await service.change(`jobCancel(id: "${id}")`);
  await withWorkers(service);
  await service.load('positions', file(15_001));
  await service.load('deltas', deltas(0.9));
  for (const id of older) {
    await service.change(`jobRetry(id: "${id}")`);
    expect((await service.finished(id)).error).toMatch(/older file/);
  }
  expect(await service.usages()).toMatchObject([{ status: 'BREACH' }]);
  expect(await service.list('deltas', 'delta')).toEqual([{ delta: '0.9' }]);
});

test('imports run in the order sent though a second worker is idle, and a result keeps the order of its keys', async () => {
  const service = await start({ workers: false });
  const older = await service.submit('deltas', deltas(0.1));
  const letGo = await hold(service, 'select from jobs where id = $1 for no key update', [older]);
  await withWorkers(service);
  await heldAt(service, "set state = 'RUNNING'");
  await withWorkers(service);
  const newer = await service.submit('deltas', deltas(0.9));
  // Each of these takes a round of the dispatchers, in which the newer file would have been handed over.
  for (let round = 0; round < 3; round += 1) await service.runJob('REEVALUATION');
  expect(await stateOf(service, newer)).toBe('QUEUED');
  await letGo();
  await service.finished(older);
  const { result } = await service.finished(newer);
  expect(await service.list('deltas', 'delta')).toEqual([{ delta: '0.9' }]);
  expect(Object.keys(result)).toEqual(['deltas', 'reading', 'problems', 'errorCount', 'noticeCount', 'events']);
});

test('a heavy job holds up no order check and no deadline', async () => {
  const service = await start();
  await service.record(fill('A', 'HSIH6', 14_000));
  const goesOn = async (maxQuantity: number) => {
    const order = '{ account: "A", series: "HSIH6", side: BUY, quantity: 1 }';
    expect(await service.get(`{ orderCheck(order: ${order}) { maxQuantity } }`)).toEqual({ maxQuantity });
    for (const kind of ['REPORT_DEADLINES', 'REMEDIAL_DEADLINE', 'APPROVAL_NOTICE', 'CAPITAL_MONITOR'])
      expect(await service.runJob(kind)).toMatchObject({ kind, state: 'SUCCEEDED' });
  };

  // A reconciliation, at its first look at the ledger. Fills of a known account need not read the snapshots.
  let letGo = await hold(service, 'lock table account_snapshots');
  const reconciliation = await enqueue(service, 'RECONCILIATION');
  await heldAt(service, 'account_snapshots');
  expect(await service.record(fill('A', 'HSIH6', 400))).toMatchObject([{ outcome: 'RECORDED' }]);
  await goesOn(600);
  expect(await stateOf(service, reconciliation)).toBe('RUNNING');
  await letGo();
  expect((await service.finished(reconciliation)).result).toMatchObject({
    positionDrift: { count: 0 },
    exposureDrift: { count: 0 },
  });

  // An import, with the book to itself and all its rows written. Urgent jobs that need the book pile up behind it.
  letGo = await holdBook(service);
  const id = await service.submit('positions', file(15_000), { asAt: service.clock.now().toISOString() });
  const letFinish = await hold(service, 'select from upload_parts where job_id = $1 for update', [id]);
  await letGo();
  await heldAt(service, 'delete from upload_parts');
  const sweeps = await Promise.all(Array.from({ length: 5 }, () => enqueue(service, 'RESERVATION_SWEEP')));
  await heldAt(service, 'pg_advisory_xact_lock_shared');
  await goesOn(600);
  expect(await stateOf(service, id)).toBe('RUNNING');
  await letFinish();
  for (const each of [id, ...sweeps]) expect((await service.finished(each)).state).toBe('SUCCEEDED');
  await goesOn(0);
});

test('an import that is being applied at an expiry gives way to order checks, and then applies once', async () => {
  const service = await start({ at: '2026-03-30T15:00:00+08:00' });
  await service.record(fill('A', 'HSIH6', 10_000), fill('A', 'HSIJ6', 1000));
  const room = () =>
    service.get('{ orderCheck(order: { account: "A", series: "HSIJ6", side: BUY, quantity: 1 }) { maxQuantity } }');

  const letApply = await hold(service, 'lock table account_snapshots in share mode');
  const id = await service.submit('positions', 'account,series,net\nA,HSIJ6,3000\nNEW,HSIJ6,x', {
    asAt: service.clock.now().toISOString(),
    skipBadRows: 'true',
  });
  const letFinish = await hold(service, 'select from upload_parts where job_id = $1 for update', [id]);
  await heldAt(service, 'into account_snapshots');
  expect(await room()).toEqual({ maxQuantity: 4000 });
  service.jumpTo('2026-03-30T16:00:00+08:00');
  await letApply();
  await heldAt(service, 'delete from upload_parts');
  expect([await room(), await stateOf(service, id)]).toEqual([{ maxQuantity: 14_000 }, 'RUNNING']);

  await letFinish();
  expect(await service.finished(id)).toMatchObject({ state: 'SUCCEEDED', attempt: 1, result: { errorCount: 1 } });
  expect(await room()).toEqual({ maxQuantity: 12_000 });
  expect(await service.app.db.query('select account from account_snapshots')).toEqual([{ account: 'A' }]);
});

function heavyQueue({ app: { backends } }: Service) {
  if (!backends.redisUrl)
    return new Queue(
      'heavy',
      { connection: { connectionString: backends.databaseUrl, migrate: true } },
      createPostgresBackend,
    );
  const connection = new Redis(backends.redisUrl);
  atEnd(async () => connection.disconnect());
  return new Queue('heavy', { connection, prefix: backends.namespace });
}

test('a run that loses its connections is run again, and a queue that is emptied loses nothing', async () => {
  const service = await start();
  await holdBook(service);
  const ids = [
    await service.submit('fills', 'id,account,series,side,quantity\nF1,B,HSIH6,BUY,3'),
    await service.submit('positions', file(5)),
  ];
  const ofTheRun = `from pg_locks where locktype = 'advisory' and (classid = ${Lock.JOB} or classid = ${Lock.BOOK} and not granted) and pid <> pg_backend_pid()
    and database = (select oid from pg_database where datname = current_database())`;
  await eventually(async () =>
    expect(await service.app.db.query(`select pid ${ofTheRun} and classid = ${Lock.BOOK}`)).toHaveLength(1),
  );
  await service.app.db.query(`select pg_terminate_backend(pid, 30000) ${ofTheRun}`);
  await release();
  expect(await Promise.all(ids.map((id) => service.finished(id)))).toMatchObject([
    { state: 'SUCCEEDED', attempt: 2, result: { recorded: 1 } },
    { state: 'SUCCEEDED', attempt: 1 },
  ]);
  expect(await service.positions()).toMatchObject([{ long: 5 }, { long: 3 }]);

  await holdBook(service);
  const [running, waiting] = [await enqueue(service, 'CORPORATE_ACTION'), await enqueue(service, 'REEVALUATION')];
  await heldAt(service, 'pg_advisory_xact_lock');
  const queue = heavyQueue(service);
  await eventually(async () => expect((await queue.getWaiting()).map(({ data }) => data.id)).toContain(waiting));
  await queue.drain();
  await queue.close();
  await release();
  for (const id of [running, waiting])
    expect(await service.finished(id)).toMatchObject({ state: 'SUCCEEDED', attempt: 1 });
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
  await service.record(fill('A', 'HSIH6', 10), fill('B', 'HSIH6', 10), fill('C', 'HSIH6', 10));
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
  expect((await service.runJob('REEVALUATION')).result).toMatchObject({ positions: 3, exposureDrift: { count: 0 } });

  // Drift that is found, and then moves to another party before it can be mended.
  await service.change('partySet(input: { code: "HEIR" })');
  await service.app.db.query("delete from positions where account = 'C'");
  const letGo = await hold(service, 'lock table fill_busts');
  const id = await enqueue(service, 'RECONCILIATION');
  await heldAt(service, 'fill_busts');
  await service.change('accountSet(input: { code: "C", party: "HEIR" })');
  await letGo();
  expect((await service.finished(id)).result).toMatchObject({ positionDrift: { count: 1 } });
  expect((await service.usages()).map(({ party, exposure }) => `${party} ${exposure}`)).toEqual([
    'A 15001',
    'B 10',
    'HEIR 10',
  ]);
});
