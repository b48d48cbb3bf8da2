import { Client } from 'pg';
import { saveClockOffset } from '../../src/store/book-state';
import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { atEnd, MORNING, startService } from '../support/service';
import { launch } from './processes';

test('a worker killed in the middle of a corporate action changes nothing, and the next applies it once', async () => {
  const service = await startService({ workers: false, at: '2026-03-09T12:00:00+08:00' });
  await service.change(
    'stockClassSet(input: { code: "XKL", kind: OPTIONS, stockCode: "99001", contractSize: "1000", positionLimit: 100 })',
  );
  await service.record(fill('A', 'XKL40.00L6', 10, { executedAt: '2026-03-09T11:00:00+08:00' }));
  const { corporateAction } = await service.change(
    `corporateActionAnnounce(input: { stockCode: "99001", exDate: "2026-03-10", event: { publishedRatio: "0.5" },
       roots: [{ kind: OPTIONS, from: "XKL", to: "XKA" }] })`,
    'corporateAction { id }',
  );
  const state = async () => (await service.get(`{ corporateAction(id: "${corporateAction.id}") { state } }`)).state;

  // Opening the book would apply the action. A class that is in its way until after 03:00 leaves that to the job.
  const loadTemporaryRoot = (terms: string) =>
    service.change(
      `stockClassSet(input: { code: "XKA", kind: OPTIONS, contractSize: "2000", effectiveFrom: "2026-03-09", ${terms} })`,
    );
  await loadTemporaryRoot('stockCode: "99002", positionLimit: 100');
  service.jumpTo(MORNING);
  await saveClockOffset(service.app.db, service.clock.offsetMs);
  await loadTemporaryRoot('stockCode: "99001", adjustedFrom: "XKL"');

  // The job saves the action after it has moved the positions, so this lock holds it at that point.
  const blocker = new Client({ connectionString: service.databaseUrl });
  await blocker.connect();
  atEnd(() => blocker.end());
  await blocker.query('begin; lock table corporate_actions in share mode');
  const startWorker = () =>
    launch(['worker'], { DATABASE_URL: service.databaseUrl, REDIS_URL: process.env.TEST_REDIS_URL ?? '' });
  const doomed = startWorker();
  await doomed.printed(/workers are ready/);
  await eventually(async () => {
    const waiting =
      await blocker.query(`select from pg_locks where relation = 'corporate_actions'::regclass and not granted
      and database = (select oid from pg_database where datname = current_database())`);
    expect(waiting.rowCount).toBe(1);
  });
  await doomed.stop('SIGKILL');
  await blocker.query('rollback');
  expect([await state(), await service.positions()]).toMatchObject(['ANNOUNCED', [{ series: 'XKL40.00L6', long: 10 }]]);

  await startWorker().printed(/workers are ready/);
  await eventually(async () => expect(await state()).toBe('APPLIED'));
  expect(await service.positions()).toEqual([{ account: 'A', series: 'XKA20.00L6', long: 10, short: 0 }]);
  expect(await service.list('seriesAdjustments', 'newContractSize', 'series: "XKL40.00L6"')).toEqual([
    { newContractSize: '2000' },
  ]);
  expect(await service.list('jobs', 'state attempt', 'kind: "CORPORATE_ACTION"')).toEqual([
    { state: 'SUCCEEDED', attempt: 2 },
  ]);
});
