import { SYSTEM } from '../../src/domain/access';
import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { startService, type Service } from '../support/service';

let service: Service;
beforeAll(async () => {
  service = await startService();
  const gross = ['GROSS', 'OVER', 'LATE', 'TIED', 'AMENDED'].map((code) => `${code},${code},OMNIBUS_CLIENT`);
  await service.load('accounts', ['account,party,kind', 'NET,NET,HOUSE', ...gross].join('\n'));
});

const held = async (account) => (await service.positions(`account: "${account}"`)).map((p) => [p.long, p.short]);
const outcomes = async (...fills) => (await service.record(...fills)).map(({ outcome }) => outcome);
const at = (time) => ({ executedAt: `2026-03-10T${time}:00+08:00` });
const CLOSE = { effect: 'CLOSE' };

test('a fill counts once, whether it is repeated in its batch or later', async () => {
  const once = fill('ONCE', 'HSIH6', 5, { price: '25000.0' });
  expect(await outcomes(once, once)).toEqual(['RECORDED', 'DUPLICATE']);
  expect(await outcomes({ ...once, price: '25000' })).toEqual(['DUPLICATE']);
  expect(await held('ONCE')).toEqual([[5, 0]]);
});

test.each([{ quantity: 6 }, { side: 'SELL' }, { series: 'HSIJ6' }, { account: 'OTHER' }, { price: '1' }, at('09:31')])(
  'the same id with %j is a conflict',
  async (change) => {
    const first = fill('CLASH', 'HSIH6', 5, { id: 'clash', ...at('09:30') });
    expect((await outcomes(first, { ...first, ...change }))[1]).toBe('CONFLICT');
    expect(await held('CLASH')).toEqual([[5, 0]]);
  },
);

test.each([
  ['no quantity', { quantity: 0 }],
  ['a malformed series', { series: 'HSI26000Y6' }],
  ['a blank account', { account: '' }],
  ['a NUL in its id', { id: 'a\0b' }],
  ['half a character in its id', { id: 'a\ud800' }],
  ['a negative price', { price: '-1' }],
  ['a date next week', { executedAt: '2026-03-17T10:00:00+08:00' }],
  ['a date before the rules', { executedAt: '2001-03-17T10:00:00+08:00' }],
  ['too large a position', { quantity: 2 ** 31 - 1 }],
])('a row with %s spoils no other', async (account, fault) => {
  const good = () => fill(account, 'HSIH6', 1);
  expect(await outcomes(good(), { ...good(), ...fault }, good())).toEqual(['RECORDED', 'INVALID', 'RECORDED']);
  expect(await held(account)).toEqual([[2, 0]]);
});

test('a batch that crosses a limit and comes back opens and closes a breach', async () => {
  const [over, back] = [fill('CROSS', 'HSIH6', 15_001), fill('CROSS', 'HSIH6', -15_001)];
  await service.record(over, back);
  expect(await service.events('party: "CROSS"')).toMatchObject([
    { type: 'BREACH_OPENED', exposure: '15001', cause: { reference: over.id } },
    { type: 'BREACH_CLOSED', exposure: '0', cause: { reference: back.id } },
  ]);
  expect(await service.usages('party: "CROSS"')).toEqual([]);
});

test('a sale reduces an account kept net, and one kept gross only if it closes', async () => {
  for (const code of ['NET', 'GROSS'])
    await service.record(fill(code, 'HSIH6', 10), fill(code, 'HSIH6', -4), fill(code, 'HSIH6', -1, CLOSE));
  expect([await held('NET'), await held('GROSS')]).toEqual([[[5, 0]], [[9, 4]]]);
});

test('closing more than is held opens the rest, and is flagged', async () => {
  const results = await service.record(fill('OVER', 'HSIH6', 3), fill('OVER', 'HSIH6', -5, CLOSE));
  expect(results.map(({ flags }) => flags)).toEqual([[], ['CLOSED_MORE_THAN_HELD']]);
  expect(await held('OVER')).toEqual([[0, 2]]);
});

test('a correction that closes more than was held is flagged, and one that closes all of it is not', async () => {
  const close = fill('AMENDED', 'HSIH6', -2, CLOSE);
  await service.record(fill('AMENDED', 'HSIH6', 3), close);
  const correct = async (id, replacement) => {
    const mutation = `mutation($id: ID!, $replacement: FillInput!) {
      fillCorrect(id: $id, replacement: $replacement) { fill { flags } } }`;
    return (await service.request(mutation, { id, replacement })).data.fillCorrect.fill.flags;
  };
  const all = fill('AMENDED', 'HSIH6', -3, CLOSE);
  expect(await correct(close.id, all)).toEqual([]);
  expect(await correct(all.id, fill('AMENDED', 'HSIH6', -4, CLOSE))).toEqual(['CLOSED_MORE_THAN_HELD']);
  expect(await held('AMENDED')).toEqual([[0, 1]]);
});

test('a close that overtakes its open still closes it', async () => {
  await service.record(fill('LATE', 'HSIH6', -4, { ...CLOSE, ...at('09:40') }));
  await service.record(fill('LATE', 'HSIH6', 10, at('09:30')));
  expect(await held('LATE')).toEqual([[6, 0]]);
});

test('a bust is safe to repeat, and the fill does not come back when it is sent again', async () => {
  const busted = fill('BUST', 'HSIH6', 7);
  await service.record(busted, fill('BUST', 'HSIH6', 2));
  await service.change(`fillBust(id: "${busted.id}", reason: "Made up")`);
  const again = await service.change(`fillBust(id: "${busted.id}")`, 'fill { bust { reason } }');
  expect(again.fill.bust).toEqual({ reason: 'Made up' });
  expect(await outcomes(busted)).toEqual(['DUPLICATE']);
  expect(await held('BUST')).toEqual([[2, 0]]);
  expect((await service.attempt('fillBust(id: "none")')).errors).toMatchObject([{ code: 'NOT_FOUND' }]);
});

test('a correction moves a fill to another account, keeps its time, and happens once', async () => {
  const [wrong, right] = [fill('WRONG', 'HSIH6', 7, at('09:30')), fill('RIGHT', 'HHIH6', 8)];
  await service.record(wrong);
  expect((await service.correct(wrong.id, { ...right, quantity: 0 })).errors).toEqual([{ code: 'INVALID' }]);
  expect(await held('WRONG')).toEqual([[7, 0]]);
  const done = { errors: [], fill: { id: right.id, corrects: wrong.id, executedAt: '2026-03-10T09:30:00.000+08:00' } };
  expect([await service.correct(wrong.id, right), await service.correct(wrong.id, right)]).toEqual([done, done]);
  expect((await service.correct(wrong.id, fill('RIGHT', 'HHIH6', 9))).errors).toEqual([{ code: 'CONFLICT' }]);
  expect([await held('WRONG'), await held('RIGHT')]).toEqual([[], [[8, 0]]]);
});

test('a correction keeps the place of the original among fills of one instant', async () => {
  const [open, second] = [fill('TIED', 'HSIH6', 10), fill('TIED', 'HSIH6', 11)];
  await service.record(open, fill('TIED', 'HSIH6', -4, CLOSE));
  await service.correct(open.id, second);
  await service.correct(second.id, fill('TIED', 'HSIH6', 12));
  expect(await held('TIED')).toEqual([[8, 0]]);
});

test('an account that no one has set up is a party of its own until someone does', async () => {
  expect(await service.record(fill('STRAY', 'HSIH6', 15_001))).toMatchObject([{ flags: ['UNASSIGNED_ACCOUNT'] }]);
  expect(await service.usages('party: "STRAY"')).toMatchObject([{ status: 'BREACH', flags: ['UNASSIGNED_ACCOUNT'] }]);
  await service.load('accounts', 'account,party\nSTRAY,OWNER');
  await expect(service.usages('party: "STRAY"')).rejects.toThrow('No party has the code');
  expect(await service.usages('party: "OWNER"')).toMatchObject([{ status: 'BREACH', flags: [] }]);
});

test('a fill in an expired series is recorded but not counted', async () => {
  const [result] = await service.record(fill('OLD', 'HSIG6', 5));
  expect(result).toMatchObject({ outcome: 'RECORDED', flags: expect.arrayContaining(['SERIES_EXPIRED']) });
  expect(await held('OLD')).toEqual([]);
});

test('two instances that race with the same fills record each once, and open one breach', async () => {
  const other = await startService({ databaseUrl: service.databaseUrl, clock: service.clock, workers: false });
  const fills = Array.from({ length: 40 }, (_, index) => fill('RACE', index % 2 ? 'HSIH6' : 'HHIH6', 1000));
  const results = await Promise.all([
    ...fills.map((one) => service.record(one)),
    ...fills.toReversed().map((one) => other.record(one)),
  ]);
  const recorded = results.flat().filter(({ outcome }) => outcome !== 'DUPLICATE');
  expect(recorded.map(({ id, outcome }) => `${id} ${outcome}`).sort()).toEqual(
    fills.map(({ id }) => `${id} RECORDED`).sort(),
  );
  expect(await other.usages('party: "RACE"')).toMatchObject([{ exposure: '20000' }, { exposure: '20000' }]);
  expect(await other.list('breaches', 'peak', 'party: "RACE"')).toEqual([{ peak: '20000' }]);
  const cursors = (await other.events()).map(({ cursor }) => Number(cursor));
  expect(cursors).toEqual(cursors.map((_, index) => index + 1));
});

test('a fill is judged by what another process has just changed', async () => {
  const other = await startService({ databaseUrl: service.databaseUrl, clock: service.clock, workers: false });
  await other.record(fill('NET', 'HHIH6', 1));
  await service.load('accounts', 'account,party\nJUST-SET-UP,JUST-NAMED');
  expect(await other.record(fill('JUST-SET-UP', 'HSIH6', 15_001))).toMatchObject([{ outcome: 'RECORDED', flags: [] }]);
  expect(await service.events('party: "JUST-NAMED"')).toMatchObject([{ type: 'BREACH_OPENED', exposure: '15001' }]);
});

test('a fill that has waited for the book is dated when it got it', async () => {
  const waiting = fill('NET', 'HHIH6', 1);
  const later = new Date(service.clock.now().getTime() + 120_000);
  const { sent } = await service.app.book.change(SYSTEM, async ({ tx }) => {
    const sent = service.record(waiting);
    const blocked = 'select from pg_locks where not granted and pg_backend_pid() = any(pg_blocking_pids(pid))';
    await eventually(async () => expect(await tx.query(blocked)).not.toEqual([]));
    service.jumpTo(later.toISOString());
    return { sent };
  });
  await sent;
  const { recordedAt } = await service.get(`{ fill(id: "${waiting.id}") { recordedAt } }`);
  expect(Date.parse(recordedAt)).toBeGreaterThanOrEqual(later.getTime());
});
