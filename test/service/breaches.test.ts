import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { startService, type Service } from '../support/service';

let service: Service;
beforeAll(async () => void (service = await startService()));

const story = async (party) =>
  (await service.events(`party: "${party}"`)).map((e) => `${e.cause.type} ${e.type} ${e.status}`);

test('an episode keeps its peak, stays open through UNKNOWN, and can be acknowledged', async () => {
  await service.record(...[-15_000, -1, -499, 400].map((quantity) => fill('E', 'HSIH6', quantity)));
  await service.record(fill('E', 'HSI26000C6', 1000));
  const [{ id }] = await service.list('breaches', 'id', 'party: "E", open: true, acknowledged: false');
  await service.change(`breachAcknowledge(id: "${id}", note: "Hedging")`);
  await service.change('deltasSet(deltas: [{ series: "HSI26000C6", delta: "0.5" }])');
  expect(await story('E')).toEqual([
    'FILL STATUS_CHANGED AT_LIMIT',
    'FILL BREACH_OPENED BREACH',
    'FILL STATUS_CHANGED UNKNOWN',
    'DELTA BREACH_CLOSED WARNING',
  ]);
  expect(await service.list('breaches', 'id peak note acknowledgedBy closingCause { type }', 'party: "E"')).toEqual([
    { id, peak: '-15500', note: 'Hedging', acknowledgedBy: 'admin', closingCause: { type: 'DELTA' } },
  ]);
});

test('a control link opens and closes the breach of a controller', async () => {
  await service.load('accounts', 'account,party\nL1,BOSS\nL2,SUB');
  await service.record(fill('L1', 'HSIH6', 8000), fill('L2', 'HSIH6', 8000));
  for (const verb of ['Add', 'Remove'])
    await service.change(`controlLink${verb}(input: { party: "SUB", controller: "BOSS" })`);
  expect(await story('BOSS')).toEqual(['STRUCTURE BREACH_OPENED BREACH', 'STRUCTURE BREACH_CLOSED WITHIN']);
});

test('a threshold and a class limit each raise their events', async () => {
  const setLimit = (limit) =>
    service.change(
      `stockClassSet(input: { code: "TCH", kind: OPTIONS, stockCode: "700", contractSize: "100", positionLimit: ${limit} })`,
    );
  await setLimit(150_000);
  await service.record(fill('T', 'TCH400.00X6', 75_000));
  await service.change('warningThresholdSet(input: { party: "T", share: "0.5" })');
  await setLimit(50_000);
  expect(await story('T')).toEqual(['THRESHOLD STATUS_CHANGED WARNING', 'CLASS BREACH_OPENED BREACH']);
});

test('the usages that rest on a stale delta are counted, as far as a key sees', async () => {
  const setDelta = (date) =>
    service.change(`deltasSet(deltas: [{ series: "HHI9000C6", delta: "0.5", date: "${date}" }])`);
  await setDelta('2026-03-06');
  await service.record(fill('OLD1', 'HHI9000C6', 1), fill('OLD2', 'HHI9000C6', 1), fill('OLD2', 'HSIH6', 1));
  const confined = await service.withKey('VIEWER', ['OLD2']);
  expect(await service.get('{ staleUsageCount }')).toBe(2);
  expect(await service.get('{ staleUsageCount(party: "OLD1") }')).toBe(1);
  expect(await confined.get('{ staleUsageCount }')).toBe(1);
  await expect(confined.get('{ staleUsageCount(party: "OLD1") }')).rejects.toThrow(/NOT_FOUND/);
  await setDelta('2026-03-09');
  expect(await service.get('{ staleUsageCount }')).toBe(0);
});

test('a subscriber that returns with its cursor gets what it missed, then live events from any instance', async () => {
  const other = await startService({ databaseUrl: service.databaseUrl, clock: service.clock, workers: false });
  const swings = (count) =>
    Array.from({ length: count }, (_, index) => fill('S', 'HSIH6', index % 2 ? -15_001 : 15_001));
  const last = Number(await service.get('{ lastEventCursor }'));
  await service.record(...swings(600));
  const subscription = service.subscribe(`subscription { breachEvents(after: "${last + 10}") { cursor } }`);
  await other.record(...swings(10));
  await eventually(() => expect(subscription.received).toHaveLength(600));
  await other.record(...swings(2));
  await eventually(() => expect(subscription.received).toHaveLength(602));
  expect(subscription.received).toEqual(
    Array.from({ length: 602 }, (_, index) => ({ cursor: `${last + 11 + index}` })),
  );
  await subscription.close();
});

test('a subscription keeps to its party and family', async () => {
  await service.change('partySet(input: { code: "F1" })');
  const subscription = service.follow('after: "0", party: "F1", family: "HSCEI"');
  await service.record(fill('F2', 'HHIH6', 30_000), fill('F1', 'HSIH6', 30_000), fill('F1', 'HHIH6', 30_000));
  await eventually(() =>
    expect(subscription.received).toMatchObject([{ party: { code: 'F1' }, family: { code: 'HSCEI' } }]),
  );
  await subscription.close();
});

test.each(['999999', 'latest'])('the cursor %s is refused, and not waited for', async (cursor) => {
  const subscription = service.follow(`after: "${cursor}"`);
  await eventually(() => expect(subscription.errors).toMatchObject([{ extensions: { code: 'INVALID' } }]));
  await subscription.close();
});
