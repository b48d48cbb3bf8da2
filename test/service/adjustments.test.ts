import { replay } from '../../src/domain/fills';
import { readLedger } from '../../src/store/ledger';
import { bothWays, HALVE, ON_THE_2ND, ON_THE_4TH, options, stockMarket } from '../support/adjustments';
import { fill } from '../support/client';
import { order, orderSystem } from '../support/orders';
import type { Service } from '../support/service';

// Each test has its own stock. An action dated before today is one that came late.
const BONUS = { bonusIssue: { newShares: '1', heldShares: '10' } };
const market = stockMarket('LAT BUS SNA GRO TWO COL REF OTH SPI SCH NON EXD'.split(' '));
const { stockOf, termsOf, announce, apply, change, complete, isIn, held, standing } = market;

let service: Service;
beforeAll(async () => {
  service = await market.start();
});

const steps = async (args: string, client: Pick<Service, 'list'> = service) =>
  (await client.list('seriesAdjustments', 'from { name } to { name } newContractSize', args)).map(
    ({ from, to, newContractSize }) => `${from.name} ${to.name} ${newContractSize}`,
  );

test('a preview gives the new strike and size, and a refusal names its field', async () => {
  const ask = (shares: string) =>
    service.request(
      `{ adjustmentPreview(input: { contractSize: "1000", prices: ["47.50"], bonusIssue: { newShares: "1", heldShares: "${shares}" } }) { adjusted ratio terms { price contractSize } } }`,
    );
  expect((await ask('10')).data.adjustmentPreview).toEqual({
    adjusted: true,
    ratio: '0.9091',
    terms: [{ price: '43.18', contractSize: '1100.0463' }],
  });
  expect((await ask('0')).errors[0].message).toMatch(/heldShares must be above 0/);
});

test('fills from after the ex-date stay where they are when the action comes late', async () => {
  await service.record(
    fill('LATE', 'LAT47.50L6', 10, ON_THE_2ND),
    fill('LATE', 'LAT47.50L6', -10, ON_THE_4TH),
    fill('LATE', 'LAA43.18L6', -4, ON_THE_4TH),
  );
  await apply(termsOf('LAT', '2026-03-03', BONUS, [options('LAT', 'LAA')]));
  expect(await held('LATE')).toEqual({ 'LAA43.18L6': [6, 0], 'LAT47.50L6': [0, 10] });
  expect(await service.usages('party: "LATE"')).toMatchObject([
    { family: 'LAT-OPTIONS', kind: 'BEARISH_CONTRACTS', exposure: '10' },
    { family: 'LAT-OPTIONS', kind: 'BULLISH_CONTRACTS', exposure: '6' },
  ]);
});

test('a late fill, a bust and a correction from before the ex-date all reach the adjusted series', async () => {
  const first = fill('BUST', 'BUS47.50L6', 10, ON_THE_2ND);
  await service.record(first);
  const action = await apply(termsOf('BUS', '2026-03-03', BONUS, [options('BUS', 'BUA')]));

  const late = fill('BUST', 'BUS47.50L6', 95, ON_THE_2ND);
  const results = await service.record(
    late,
    fill('BUST', 'BUA43.18L6', -1),
    fill('BUST', 'BUS50.00X6', 2, ON_THE_2ND),
    fill('BUST', 'BUS47.50L6', 3),
  );
  expect(results.map(({ flags }) => flags.includes('BEFORE_ADJUSTMENT'))).toEqual([true, false, true, false]);
  expect(results[0].message).toContain('counts in the adjusted series');
  expect(await held('BUST')).toEqual({ 'BUA43.18L6': [104, 0], 'BUA45.46X6': [2, 0], 'BUS47.50L6': [3, 0] });
  expect(await service.limitEvents('party: "BUST"')).toContainEqual(
    expect.objectContaining({
      type: 'BREACH_OPENED',
      exposure: '105',
      cause: expect.objectContaining({ reference: late.id }),
    }),
  );
  expect(await service.record(late)).toMatchObject([{ outcome: 'DUPLICATE' }]);
  expect(await steps(`action: "${action}"`)).toEqual([
    'BUS47.50L6 BUA43.18L6 1100.0463',
    'BUS50.00X6 BUA45.46X6 1099.868',
  ]);

  await service.change(`fillBust(id: "${late.id}")`);
  const replacement = fill('BUST', 'BUS47.50L6', 7);
  await service.correct(first.id, replacement);
  expect((await service.get(`{ fill(id: "${replacement.id}") { flags } }`)).flags).toContain('BEFORE_ADJUSTMENT');
  expect(await held('BUST')).toEqual({ 'BUA43.18L6': [6, 0], 'BUA45.46X6': [2, 0], 'BUS47.50L6': [3, 0] });
});

test('a snapshot is adjusted if it is from before the ex-date, and not if it is from after', async () => {
  await apply(termsOf('SNA', '2026-03-03', HALVE, [options('SNA', 'SNB')]));
  const closing = fill('SNAP', 'SNB20.00L6', -2, ON_THE_4TH);
  await service.record(closing);
  await service.load('positions', 'account,series,net\nSNAP,SNA40.00L6,9', { date: '2026-03-02' });
  expect(await held('SNAP')).toEqual({ 'SNB20.00L6': [7, 0] });
  await service.change(`fillBust(id: "${closing.id}")`);
  expect(await held('SNAP')).toEqual({ 'SNB20.00L6': [9, 0] });
  await service.load('positions', 'account,series,net\nSNAP,SNA40.00L6,1\nSNAP,SNB20.00L6,8', { date: '2026-03-03' });
  expect(await held('SNAP')).toEqual({ 'SNA40.00L6': [1, 0], 'SNB20.00L6': [8, 0] });
});

test('in an account kept gross, a late fill takes its place before the adjustment', async () => {
  await service.load('accounts', 'account,party,kind\nGROSS,GROSS,OMNIBUS_CLIENT');
  await apply(termsOf('GRO', '2026-03-03', HALVE, [options('GRO', 'GRA')]));
  await service.record(fill('GROSS', 'GRA20.00L6', -4, { ...ON_THE_4TH, effect: 'CLOSE' }));
  const results = await service.record(
    fill('GROSS', 'GRO40.00L6', 10, ON_THE_2ND),
    fill('GROSS', 'GRO40.00L6', -1, { ...ON_THE_2ND, effect: 'CLOSE' }),
  );
  expect(results.map(({ flags }) => flags)).toEqual([['BEFORE_ADJUSTMENT'], ['BEFORE_ADJUSTMENT']]);
  expect(await held('GROSS')).toEqual({ 'GRA20.00L6': [5, 0] });
});

test('an adjusted series is adjusted again from its own size, and a confined key sees only its own lineage', async () => {
  await service.record(fill('TWICE', 'TWO47.50L6', 10, ON_THE_2ND), fill('TWICE-B', 'TWO50.00L6', 1, ON_THE_2ND));
  const action = await apply(termsOf('TWO', '2026-03-03', BONUS, [options('TWO', 'TWA')]));
  await service.record(fill('TWICE', 'TWO47.50L6', 3, ON_THE_4TH));
  expect((await announce(termsOf('TWO', '2026-03-05', HALVE, [options('TWO', 'TWB')]))).errors).toMatchObject([
    { message: 'Give the temporary root of TWA options.', path: ['input', 'roots'] },
  ]);
  await apply(termsOf('TWO', '2026-03-05', HALVE, [options('TWO', 'TWB'), options('TWA', 'TWC')]));
  await service.record(fill('TWICE', 'TWO47.50L6', 1, ON_THE_2ND));

  expect(await held('TWICE')).toEqual({ 'TWB23.75L6': [3, 0], 'TWC21.59L6': [11, 0] });
  expect(await service.usages('party: "TWICE"')).toContainEqual(
    expect.objectContaining({ family: 'TWO-OPTIONS', exposure: '14' }),
  );
  expect(await steps('series: "TWC21.59L6"')).toEqual([
    'TWO47.50L6 TWA43.18L6 1100.0463',
    'TWA43.18L6 TWC21.59L6 2200.0926',
  ]);
  expect(await steps(`action: "${action}"`, await service.withKey('VIEWER', ['TWICE-B']))).toEqual([
    'TWO50.00L6 TWA45.46L6 1099.868',
  ]);
});

test('strikes that round to one name keep the exposure of each direction', async () => {
  await service.record(fill('COLLIDE', 'COL10.00L6', 90, ON_THE_2ND), fill('COLLIDE', 'COL10.02L6', -85, ON_THE_2ND));
  const [usages, events] = [await service.usages('party: "COLLIDE"'), await service.limitEvents('party: "COLLIDE"')];
  await apply(termsOf('COL', '2026-03-03', { publishedRatio: '0.2' }, [options('COL', 'COA')]));
  expect(await held('COLLIDE')).toEqual({ 'COA2.00L6': [90, 85] });
  expect([await service.usages('party: "COLLIDE"'), await service.limitEvents('party: "COLLIDE"')]).toEqual([
    usages,
    events,
  ]);
  expect(await steps('series: "COA2.00L6"')).toEqual(['COL10.02L6 COA2.00L6 5010', 'COL10.00L6 COA2.00L6 5000']);
});

test('an action that would lose or mix contracts is refused', async () => {
  await apply(termsOf('OTH', '2026-03-03', HALVE, [options('OTH', 'OTA')]));
  await service.record(fill('REFUSED', 'OTA10.00L6', 1));
  await announce(termsOf('OTH', '2026-06-01', HALVE, [options('OTH', 'OTB'), options('OTA', 'OTC')]));
  const refusals: [object, RegExp][] = [
    [{ exDate: '2026-06-06' }, /not a business day/],
    [{ roots: [] }, /Give the temporary root/],
    [{ roots: [options('OTH', 'REA')] }, /no options class of stock/],
    [{ roots: [options('REF', 'OTH')] }, /standard root of OTH-OPTIONS/],
    [{ roots: [options('REF', 'HSI')] }, /standard root of HSI/],
    [{ roots: [options('REF', 'OTA')] }, /still held/],
    [{ roots: [options('REF', 'OTB')] }, /2026-06-01 has it/],
    [{ roots: [options('REF', 'REA'), options('REF', 'REB')] }, /twice/],
    [{ settlementPrices: [{ series: 'REFZ6', price: '10' }] }, /not a future that the action moves/],
    [{ stockCode: stockOf('OTH'), roots: [options('OTB', 'OTD')] }, /^Give the temporary root of OTC options\.$/],
    [{ stockCode: stockOf('OTH'), exDate: '2026-03-02' }, /already has an action on 2026-03-03/],
  ];
  for (const [fault, cause] of refusals) {
    const { errors } = await announce(termsOf('REF', '2026-06-02', HALVE, [options('REF', 'REA')], fault));
    expect(errors).toMatchObject([{ message: expect.stringMatching(cause) }]);
  }
  expect(await service.list('corporateActions', 'id', `stockCode: "${stockOf('REF')}"`)).toEqual([]);
});

test('an event that calls for no adjustment moves nothing', async () => {
  await service.record(fill('NONE', 'NON10.00L6', 1, ON_THE_2ND));
  await apply(termsOf('NON', '2026-03-03', { ordinaryDividend: { amount: '1' } }, []), 'NOT_ADJUSTED');
  expect(await held('NONE')).toEqual({ 'NON10.00L6': [1, 0] });
});

test('a spin-off moves on its ex-date, and gets its strikes and sizes when its ratio is known', async () => {
  await service.record(
    fill('SPIN', 'SPI40.00L6', 5, ON_THE_2ND),
    fill('SPIN', 'SPI30.00L6', 2, ON_THE_2ND),
    fill('SPIN', 'SPIZ6', -3, ON_THE_2ND),
  );
  const roots = [options('SPI', 'SPA'), { kind: 'FUTURES', from: 'SPI', to: 'SPA' }];
  const id = await apply(termsOf('SPI', '2026-03-03', { spinOff: {} }, roots), 'AWAITING_RATIO');
  expect(await held('SPIN')).toEqual({ 'SPA40.00L6': [5, 0], 'SPA30.00L6': [2, 0], SPAZ6: [0, 3] });
  const withOptions = (status: string) => [
    'NET_CONTRACTS WITHIN',
    'SINGLE_MONTH_CONTRACTS WITHIN',
    ...bothWays(status),
  ];
  expect(await standing('SPIN')).toEqual(withOptions('UNKNOWN pending'));
  expect(await orderSystem(service).check(order('SPIN', 'SPA30.00L6', -1))).toMatchObject({
    maxQuantity: 0,
    reasons: [{ code: 'INPUT_MISSING', message: expect.stringContaining('has no ratio') }],
  });
  await complete(id, 'ratioDate: "2026-03-12"');
  expect(await standing('SPIN')).toEqual(withOptions('WITHIN'));
  const ahead = await service.list(
    'limitProjections',
    'days { end { status } }',
    'party: "SPIN", family: "SPI-OPTIONS", days: 2',
  );
  expect(ahead.at(-1).days.map(({ end }) => end.status)).toEqual(['WITHIN', 'WITHIN', 'UNKNOWN']);
  await complete(id, 'ratioDate: "2026-03-04"');

  // This fill names the new strike, though the ratio is entered only later.
  await service.record(fill('SPIN', 'SPA30.00L6', -1, ON_THE_4TH));
  const given = await complete(id, 'spinOff: { sharePrice: "30", entitlementValue: "10" }, ratioDate: "2026-03-04"');
  expect(given).toEqual({ errors: [], corporateAction: { ratio: '0.75', ratioDate: '2026-03-04' } });
  await isIn(id, 'APPLIED');
  expect(await standing('SPIN')).toEqual(withOptions('WITHIN'));
  expect(await held('SPIN')).toEqual({ 'SPA30.00L6': [4, 0], 'SPA22.50L6': [2, 0], SPAZ6: [0, 3] });
  expect(await steps('series: "SPI40.00L6"')).toEqual([
    'SPI40.00L6 SPA40.00L6 1000',
    'SPA40.00L6 SPA30.00L6 1333.3333',
  ]);

  expect(await steps('series: "SPIZ6"')).toEqual(['SPIZ6 SPAZ6 1000', 'SPAZ6 SPAZ6 null']);
  await complete(id, 'settlementPrices: [{ series: "SPIZ6", price: "40.10" }]');
  // 40.10 × 0.75 rounds to 30.08, and 40,100 / 30.08 is 1,333.1117.
  expect(await steps('series: "SPIZ6"')).toEqual(['SPIZ6 SPAZ6 1000', 'SPAZ6 SPAZ6 1333.1117']);
  expect((await complete(id, 'spinOff: { publishedRatio: "0.5" }')).errors).toMatchObject([{ code: 'CONFLICT' }]);
});

test('an action can be tried, changed and withdrawn until its ex-date, when it applies by itself', async () => {
  await service.record(fill('SCHED', 'SCH47.50L6', 101), fill('SCHED', 'SCHZ6', -7));
  const order =
    'account: "SCHED", series: "SCH47.50X6", side: BUY, quantity: 5, expiresAt: "2026-03-20T10:00:00+08:00"';
  await service.change(`reservationCreate(input: { orderId: "O1", ${order} })`);
  const roots = [options('SCH', 'SCA'), { kind: 'FUTURES', from: 'SCH', to: 'SCA' }];
  const terms = termsOf('SCH', '2026-03-11', BONUS, roots, { settlementPrices: [{ series: 'SCHZ6', price: '50' }] });
  const withdraw = (id: string) => service.attempt(`corporateActionWithdraw(id: "${id}")`, 'corporateAction { state }');

  const mistaken = (await announce({ ...terms, event: HALVE })).corporateAction.id;
  expect(await withdraw(mistaken)).toEqual({ errors: [], corporateAction: { state: 'WITHDRAWN' } });
  const { id } = (await announce({ ...terms, event: HALVE })).corporateAction;
  expect((await change(id, terms)).corporateAction).toMatchObject({ state: 'ANNOUNCED', ratio: '0.9091' });

  const { result } = await service.runJob('CORPORATE_ACTION', { action: id }, true);
  expect(result).toMatchObject({ events: 0, actions: [{ differences: { count: 4 }, reservations: 1 }] });
  expect(result.actions[0].series.first).toContainEqual({ from: 'SCHZ6', to: 'SCAZ6', contractSize: '1099.868' });
  expect((await service.runJob('CORPORATE_ACTION', { action: id })).error).toMatch(/goes ex on 2026-03-11/);
  await service.record(fill('SCHED', 'SCH47.50L6', 1));
  expect(await held('SCHED')).toEqual({ 'SCH47.50L6': [102, 0], SCHZ6: [0, 7] });

  const statusEvents = async () =>
    (await service.limitEvents('party: "SCHED"')).filter(({ type }) => !/^REPORT|PROJECT/.test(type));
  const [usages, events] = [await service.usages('party: "SCHED"'), await statusEvents()];
  service.jumpTo('2026-03-11T03:00:00+08:00');
  await isIn(id, 'APPLIED');
  expect(await held('SCHED')).toEqual({ 'SCA43.18L6': [102, 0], SCAZ6: [0, 7] });
  expect([await service.usages('party: "SCHED"'), await statusEvents()]).toEqual([usages, events]);
  expect(await service.get('{ reservation(orderId: "O1") { series { name } state } }')).toEqual({
    series: { name: 'SCA43.18X6' },
    state: 'ACTIVE',
  });
  expect(await service.list('stockClasses', 'contractSize adjustedFrom effectiveFrom', 'code: "SCA"')).toEqual(
    Array(2).fill({ contractSize: '1099.989', adjustedFrom: 'SCH', effectiveFrom: '2026-03-11' }),
  );

  const { result: again } = await service.runJob('CORPORATE_ACTION', { action: id });
  expect(again).toMatchObject({
    events: 0,
    actions: [{ state: 'APPLIED', differences: { count: 4 }, reservations: 1 }],
  });
  expect([...(await withdraw(id)).errors, ...(await change(id, terms)).errors]).toMatchObject([
    { code: 'CONFLICT' },
    { code: 'CONFLICT' },
  ]);

  const asAt = async (instant: Date) => {
    const { structure } = await service.app.book.current();
    const positions = replay(await readLedger(service.app.db, { accounts: ['SCHED'], asAt: instant }), structure);
    return [...positions.values()].map(({ series }) => series).sort();
  };
  expect(await asAt(new Date('2026-03-11T02:59:59+08:00'))).toEqual(['SCH47.5L2026', 'SCHZ2026']);
  expect(await asAt(new Date('2026-03-11T03:00:00+08:00'))).toEqual(['SCA43.18L2026', 'SCAZ2026']);
});

test('the first fill of an ex-date finds the old position moved, and does not net against it', async () => {
  await service.record(fill('EX', 'EXD40.00L6', 90), fill('EX', 'EXD50.00L6', -60));
  const { id } = (await announce(termsOf('EXD', '2026-03-12', HALVE, [options('EXD', 'EXA')]))).corporateAction;
  const feed = await service.withKey('FEED', ['EX']);
  service.jumpTo('2026-03-12T09:30:00+08:00');
  await feed.record(fill('EX', 'EXD40.00L6', -50));

  expect(await held('EX')).toEqual({ 'EXA20.00L6': [90, 0], 'EXA25.00L6': [0, 60], 'EXD40.00L6': [0, 50] });
  expect(await service.usages('party: "EX"')).toMatchObject([
    { kind: 'BEARISH_CONTRACTS', exposure: '110', status: 'BREACH' },
    { kind: 'BULLISH_CONTRACTS', exposure: '90' },
  ]);
  expect(await service.list('auditEntries', 'recordedBy', `action: "corporateAction.apply", subject: "${id}"`)).toEqual(
    [{ recordedBy: 'system' }],
  );
});

test('so does the first order check, after several ex-dates that no one saw', async () => {
  await announce(termsOf('EXD', '2026-03-13', HALVE, [options('EXD', 'EXB'), options('EXA', 'EXC')]));
  await announce(termsOf('EXD', '2026-03-16', HALVE, [options('EXB', 'EXE'), options('EXC', 'EXF')]));
  await service.record(fill('EX-B', 'EXD40.00L6', 90));
  service.jumpTo('2026-03-16T09:30:00+08:00');
  // Were the 90 still there to be sold, it would be 190.
  expect(await orderSystem(service).check(order('EX-B', 'EXD40.00L6', -150))).toMatchObject({
    allowed: false,
    maxQuantity: 100,
  });
  expect(await held('EX-B')).toEqual({ 'EXE10.00L6': [90, 0] });
});
