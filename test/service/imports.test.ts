import { fill } from '../support/client';
import { startService, type Service } from '../support/service';

let service: Service;
beforeAll(async () => void (service = await startService()));

const file = (...rows) => ['account,series,net', ...rows].join('\n');
const net = async (account) =>
  (await service.positions()).filter((p) => p.account === account).map((p) => p.long - p.short);

describe('a position file', () => {
  test('with a date is as at that close: later fills stay, and earlier ones are not counted twice', async () => {
    const before = () => fill('D', 'HSIH6', 5, { executedAt: '2026-03-09T16:30:00+08:00' });
    const busted = before();
    await service.record(busted, fill('D', 'HSIH6', 7, { executedAt: '2026-03-09T18:00:00+08:00' }));
    expect(await service.load('positions', file('D,HSIH6,60', 'D,HSIH6,40'), { date: '2026-03-09' })).toMatchObject({
      asAt: '2026-03-09T16:30:00.000+08:00',
      differences: { count: 1, first: [{ before: { long: 12 }, after: { long: 107 } }] },
    });
    expect((await service.record(before()))[0].flags).toContain('BEFORE_SNAPSHOT');
    await service.change(`fillBust(id: "${busted.id}")`);
    expect(await net('D')).toEqual([107]);
  });

  test('as at now may not overwrite fills of this session, but may with a stated instant', async () => {
    await service.record(fill('N', 'HSIH6', 5, { executedAt: '2026-03-10T09:30:00+08:00' }));
    expect((await service.upload('positions', file('N,HSIH6,1'))).error).toMatch(/current trading session/);
    expect(await net('N')).toEqual([5]);
    await service.load('positions', file('N,HSIH6,1'), { asAt: '2026-03-10T09:45:00+08:00' });
    expect(await net('N')).toEqual([1]);
  });

  test('may be neither older than the last, nor from the future', async () => {
    await service.load('positions', file('O,HSIH6,1'), { date: '2026-03-09' });
    expect((await service.upload('positions', file('O,HSIH6,2'), { date: '2026-03-06' })).error).toMatch(/older file/);
    await expect(service.submit('positions', file('O,HSIH6,2'), { date: '2026-03-11' })).rejects.toThrow(/^400/);
    expect(await net('O')).toEqual([1]);
  });

  test('in a dry run reports what would change, and leaves nothing behind', async () => {
    const job = await service.upload('positions', file('DRY,HSIH6,15001'), { dryRun: 'true' });
    expect(job).toMatchObject({ state: 'SUCCEEDED', result: { differences: { count: 1 }, events: 1 } });
    expect(await net('DRY')).toEqual([]);
    await expect(service.events('party: "DRY"')).rejects.toThrow(/No party/);
    expect(await service.app.db.query('select part from upload_parts where job_id = $1', [job.id])).toEqual([]);
  });

  test('with bad rows lists each, and changes nothing', async () => {
    const job = await service.upload('positions', file('BAD,HSIH6,1', 'BAD,HSI26000Y6,1', 'BAD,HSIJ6,1.5'));
    expect(job).toMatchObject({ state: 'FAILED', result: { problems: [{ line: 3 }, { line: 4 }] } });
    expect(await service.upload('positions', file('BAD,HSI\0,1'))).toMatchObject({ state: 'FAILED', attempt: 1 });
    expect(await net('BAD')).toEqual([]);
  });

  test('flattens the accounts that it lacks only with allAccounts', async () => {
    await service.load('positions', file('X,HSIH6,1', 'X,HSIJ6,2', 'Y,HSIH6,3'));
    await service.load('positions', file('X,HSIH6,4'));
    expect([await net('X'), await net('Y')]).toEqual([[4], [3]]);
    await service.load('positions', file('X,HSIH6,5'), {
      allAccounts: 'true',
      asAt: service.clock.now().toISOString(),
    });
    expect(await service.positions()).toEqual([{ account: 'X', series: 'HSIH6', long: 5, short: 0 }]);
  });
});

test('a fill file is safe to send twice, and one conflict undoes it whole', async () => {
  const fills = (...rows) => ['id,account,series,side,quantity', ...rows].join('\n');
  expect(await service.load('fills', fills('f1,F,HSIH6,BUY,3'))).toMatchObject({ recorded: 1, duplicates: 0 });
  expect(await service.load('fills', fills('f1,F,HSIH6,BUY,3'))).toMatchObject({ recorded: 0, duplicates: 1 });
  expect((await service.upload('fills', fills('f2,F,HSIH6,BUY,9', 'f1,F,HSIH6,BUY,4'))).error).toMatch(/line 3/);
  expect(await net('F')).toEqual([3]);
});

test("a party file replaces its parties' controllers, and may make no circle", async () => {
  await service.load('parties', 'party,controlled_by\nP,Q');
  expect(await service.load('parties', 'party,controlled_by\nP,R')).toMatchObject({ linksAdded: 1, linksEnded: 1 });
  expect((await service.upload('parties', 'party,controlled_by\nR,P')).error).toMatch(/circle/);
});

test('an account file that makes an account gross replays its fills', async () => {
  await service.record(fill('K', 'HSIH6', 5), fill('K', 'HSIH6', -2));
  await service.load('accounts', 'account,party,kind\nK,KEEPER,OMNIBUS_CLIENT');
  expect(await service.positions('party: "KEEPER"')).toMatchObject([{ long: 5, short: 2 }]);
});

test('a class file turns an unknown root into a limit', async () => {
  await service.record(fill('C', 'TCH400.00L6', 50_001));
  expect(await service.usages('party: "C"')).toMatchObject([{ kind: 'UNCLASSIFIED', status: 'UNKNOWN' }]);
  await service.load('classes', 'code,kind,stock_code,contract_size,position_limit\nTCH,OPTIONS,700,100,50000');
  expect(await service.usages('party: "C", status: [BREACH, UNKNOWN]')).toMatchObject([
    { kind: 'BULLISH_CONTRACTS', headroom: '-1' },
  ]);
});

test('a second instance follows a rule file at once, and a bad one changes nothing', async () => {
  const other = await startService({ databaseUrl: service.databaseUrl, clock: service.clock, workers: false });
  await other.record(fill('RULED', 'HTIH6', 100));
  const rules = (value) =>
    `families: { HSTECH: { netDeltaLimit: [{ from: 2026-03-01, value: ${value}, confidence: assumed, source: Made up }] } }`;
  await service.load('rules', rules(101), { name: 'own.yaml' });
  expect((await service.upload('rules', rules('many'), { name: 'own.yaml' })).state).toBe('FAILED');
  await other.record(fill('RULED', 'HTIH6', 2));
  await other.change('ruleFileRemove(name: "own.yaml")');
  expect(await other.events('party: "RULED"')).toMatchObject([
    { status: 'WARNING', limit: '101', cause: { type: 'RULE' } },
    { status: 'BREACH', limit: '101', cause: { type: 'FILL' } },
    { status: 'WITHIN', limit: '30000', cause: { type: 'RULE' } },
  ]);
});

test('an unknown kind or option is refused before any job is made', async () => {
  await expect(service.submit('trades', 'x')).rejects.toThrow(/^404.*The kinds are/);
  await expect(service.submit('deltas', 'x', { dryrun: 'true' })).rejects.toThrow(/^400/);
});
