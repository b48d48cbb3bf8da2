import { SYSTEM } from '../../src/domain/access';
import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { serviceForEachTest } from '../support/service';

const start = serviceForEachTest();

test('a new limit comes in at 03:00 on its date, with no one asking', async () => {
  const service = await start({ at: '2025-07-02T02:00:00+08:00' });
  await service.record(fill('A', 'HSIU5', 11_000));
  const subscription = service.follow();
  service.jumpTo('2025-07-02T08:30:00+08:00');
  await eventually(() =>
    expect(subscription.received).toMatchObject([
      { type: 'BREACH_OPENED', limit: '10000' },
      { type: 'BREACH_CLOSED', limit: '15000', at: '2025-07-02T03:00:00.000+08:00', cause: { type: 'NEW_DAY' } },
    ]),
  );
  await subscription.close();
});

test('a holiday moves an expiry earlier, and taking it away brings the series back', async () => {
  const service = await start({ at: '2026-03-30T10:00:00+08:00', workers: false });
  await service.record(fill('A', 'HSIH6', 15_001));
  await service.change('ruleFileSet(name: "closure", content: "calendar: { days: { 2026-03-31: holiday } }")');
  expect(await service.get('{ series(name: "HSIH6") { expiry } }')).toEqual({ expiry: '2026-03-27' });
  expect(await service.positions()).toEqual([]);
  await service.change('ruleFileRemove(name: "closure")');
  expect(await service.usages()).toMatchObject([{ exposure: '15001', status: 'BREACH' }]);
});

test('an expired option on futures is flagged until its futures come, once however the clock is set back', async () => {
  const [before, after] = ['2026-03-20T10:00:00+08:00', '2026-03-20T17:00:00+08:00'];
  const pending = (service) => service.list('pendingExercises', 'quantity future { name }');
  const rehearsal = await start({ at: before, workers: false });
  await rehearsal.change('deltasSet(deltas: [{ series: "PHS25000C6", delta: "0.9" }])');
  await rehearsal.record(fill('A', 'PHS25000C6', 10), fill('A', 'HSIJ6', 1));
  rehearsal.jumpTo(after);
  expect(await rehearsal.usages()).toMatchObject([{ exposure: '1' }]);
  await rehearsal.stop();

  const service = await start({ at: before, databaseUrl: rehearsal.databaseUrl, workers: false });
  expect(await service.usages()).toMatchObject([{ exposure: '10', flags: ['UNASSIGNED_ACCOUNT'] }]);
  service.jumpTo(after);
  expect(await pending(service)).toEqual([{ quantity: 10, future: { name: 'HSIH6' } }]);
  expect((await service.usages())[0].flags).toContain('EXERCISE_PENDING');
  await service.record(fill('A', 'HSIH6', 10));
  expect(await pending(service)).toEqual([]);
});

test('when the calendar runs out nothing is called clear, until the year is added', async () => {
  const service = await start({ at: '2027-12-31T10:00:00+08:00', workers: false });
  await service.record(fill('A', 'HSIM8', 1));
  service.jumpTo('2028-01-03T10:00:00+08:00');
  expect(await service.usages()).toMatchObject([
    { status: 'UNKNOWN', flags: expect.arrayContaining(['MISSING_CALENDAR_YEAR']) },
  ]);
  await service.change('ruleFileSet(name: "2028", content: "calendar: { years: [2028] }")');
  expect((await service.events()).map(({ status }) => status)).toEqual(['UNKNOWN', 'WITHIN']);
});

test('above 60% of the limit every position is reportable, for the rest of that trading day', async () => {
  const service = await start({ workers: false });
  const reportable = async () =>
    (await service.list('reportablePositions', 'bucket reason')).map((p) => `${p.bucket} ${p.reason}`);
  await service.record(fill('A', 'HSIH6', 8999), fill('A', 'HSIJ6', 1));
  expect(await reportable()).toEqual(['HSIH6 LEVEL']);
  await service.record(fill('A', 'HSIH6', 1), fill('A', 'HSIH6', -1000));
  expect(await reportable()).toEqual(['HSIH6 LEVEL', 'HSIJ6 SIXTY_PERCENT']);
  service.jumpTo('2026-03-11T10:00:00+08:00');
  expect(await reportable()).toEqual(['HSIH6 LEVEL']);
});

test('a store whose snapshot is ahead of the clock is refused, as fills until then would not count', async () => {
  const rehearsal = await start({ at: '2026-03-20T10:00:00+08:00' });
  await rehearsal.load('positions', 'account,series,net\nA,HSIJ6,1');
  await rehearsal.stop();
  await expect(start({ at: '2026-03-10T10:00:00+08:00', databaseUrl: rehearsal.databaseUrl })).rejects.toThrow(
    /holds positions as at 2026-03-20T10:0.*Start with --clock/,
  );
});

test('a trade that is asked for just before a turn, and starts just after it, is under the new rules', async () => {
  const service = await start({ at: '2025-07-02T02:00:00+08:00', workers: false });
  await service.record(fill('A', 'HSIU5', 1));
  const trading = service.app.book.trade(SYSTEM, async ({ reference }) => reference.regime.date);
  service.jumpTo('2025-07-02T03:00:00+08:00');
  expect(await trading).toBe('2025-07-02');
});
