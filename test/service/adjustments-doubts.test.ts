import { MAX_CONTRACTS } from '../../src/domain/positions';
import { dueActions } from '../../src/services/adjustments/jobs';
import { bothWays, futures, HALVE, ON_THE_2ND, ON_THE_4TH, options, stockMarket } from '../support/adjustments';
import { fill } from '../support/client';
import { order, orderSystem } from '../support/orders';
import type { Service } from '../support/service';

// Each test has its own stock. An action dated before today is one that came late.
const market = stockMarket('FIL SNA BUS CLA LAT TWO SPI SPL NET REF UNL BIG NEX WAI PAR'.split(' '));
const { stockOf, termsOf, announce, apply, change, complete, isIn, held, standing, episodes } = market;

let service: Service;
beforeAll(async () => {
  service = await market.start();
});

const IN_DOUBT = bothWays('UNKNOWN pending');
const lacks = (root: string) => expect.stringMatching(new RegExp(`^It did not move ${root},`));
const moveFutures = (root: string) =>
  apply(termsOf(root, '2026-03-03', HALVE, [futures(root, `${root.slice(0, 2)}F`)]));
const giveOptions = async (id: string, from: string, to: string) =>
  (await complete(id, `roots: [{ kind: OPTIONS, from: "${from}", to: "${to}" }]`)).errors;

async function reportsInDoubt(family: string) {
  const doubts = 'familiesInDoubt { code }';
  const daily = async (what: string, field: string, filter?: string) =>
    (await service.list(field, `tradingDay ${doubts}`, filter)).map((one) => [`${what} ${one.tradingDay}`, one]);
  return [
    ...(await daily('close', 'dayCloses')),
    ...(await daily('report', 'reports', 'party: "LARGE"')),
    ['now', await service.get(`{ reportablePositions { ${doubts} } }`)],
  ].flatMap(([name, { familiesInDoubt }]) => (familiesInDoubt.some(({ code }) => code === family) ? [name] : []));
}

describe('a root that an applied action did not list', () => {
  test('is put in doubt by a fill from before the ex-date, until it is given its temporary root', async () => {
    const id = await moveFutures('FIL');
    await service.record(fill('FILL', 'FIL40.00L6', -120, ON_THE_4TH), fill('FILL-B', 'FILZ6', 1));
    await isIn(id, 'APPLIED');

    const late = fill('FILL', 'FIL40.00L6', 120, ON_THE_2ND);
    expect(await (await service.withKey('FEED', ['FILL'])).record(late)).toMatchObject([{ outcome: 'RECORDED' }]);
    expect([await held('FILL'), await standing('FILL')]).toEqual([{}, IN_DOUBT]);
    expect(await standing('FILL-B')).toEqual(['NET_CONTRACTS WITHIN', 'SINGLE_MONTH_CONTRACTS WITHIN']);
    expect(await orderSystem(service).check(order('FILL-B', 'FIL40.00L6', 1))).toMatchObject({
      reasons: [{ code: 'INPUT_MISSING', message: expect.stringContaining('lacks a temporary root') }],
    });
    await isIn(id, 'APPLIED', lacks('FIL options'));
    expect((await service.runJob('CORPORATE_ACTION', { action: id })).error).toEqual(lacks('FIL options'));

    expect(await giveOptions(id, 'FIL', 'SNA')).toMatchObject([
      { message: expect.stringContaining('standard root'), path: ['input', 'roots', '0', 'to'] },
    ]);
    expect([await giveOptions(id, 'fil', 'fia'), await giveOptions(id, 'FIL', 'FIA')]).toEqual([[], []]);
    expect(await giveOptions(id, 'FIL', 'FIB')).toMatchObject([{ message: expect.stringContaining('twice') }]);
    await isIn(id, 'APPLIED');
    expect(await held('FILL')).toEqual({ 'FIA20.00L6': [120, 0], 'FIL40.00L6': [0, 120] });
    expect(await episodes('FILL')).toEqual(bothWays('open'));
  });

  test('is put in doubt by a position file from before the ex-date, and not by one from after', async () => {
    const id = await moveFutures('SNA');
    await service.load('positions', 'account,series,net\nSNAP-B,SNA40.00L6,1', { date: '2026-03-03' });
    await service.record(fill('SNAP', 'SNA40.00L6', -120, ON_THE_4TH));
    await isIn(id, 'APPLIED');
    await service.load('positions', 'account,series,net\nSNAP,SNA40.00L6,120', { date: '2026-03-02' });
    expect([await standing('SNAP'), await episodes('SNAP')]).toEqual([IN_DOUBT, ['BEARISH_CONTRACTS open']]);
    await giveOptions(id, 'SNA', 'SNB');
    expect(await held('SNAP')).toEqual({ 'SNB20.00L6': [120, 0], 'SNA40.00L6': [0, 120] });
    expect(await held('SNAP-B')).toEqual({ 'SNA40.00L6': [1, 0] });
  });

  test('is put in doubt by a bust, and cleared by the job once nothing was held in it on the eve', async () => {
    const [opening, closing] = [fill('BUST', 'BUS40.00L6', 5, ON_THE_2ND), fill('BUST', 'BUS40.00L6', -5, ON_THE_2ND)];
    await service.record(opening, closing);
    const id = await moveFutures('BUS');
    await service.record(opening, fill('BUST', 'BUS40.00L6', -5, ON_THE_4TH));
    // This one had expired by the ex-date.
    await service.record(fill('BUST', 'BUS40.00B6', 1, { executedAt: '2026-02-02T11:00:00+08:00' }));
    await isIn(id, 'APPLIED');

    await service.change(`fillBust(id: "${closing.id}")`);
    expect(await standing('BUST')).toEqual(IN_DOUBT);
    expect(await dueActions(service.app)).toMatchObject([{ parameters: { action: id } }]);
    await service.change(`fillBust(id: "${opening.id}")`);
    await service.runJob('CORPORATE_ACTION', { action: id });
    await isIn(id, 'APPLIED');
    expect(await standing('BUST')).toEqual(bothWays('WITHIN'));
  });

  test('is cleared by the job though another root is still missing', async () => {
    await apply(termsOf('PAR', '2026-02-27', HALVE, [options('PAR', 'PAA')]));
    const id = await apply(termsOf('PAR', '2026-03-03', HALVE, [options('PAA', 'PAB')]));
    await service.record(
      fill('PART', 'PAR40.00L6', 5, ON_THE_2ND),
      ...[5, -5].map((quantity) => fill('PART-B', 'PARZ6', quantity, ON_THE_2ND)),
      fill('PART-B', 'PARZ6', 1),
    );
    await service.runJob('CORPORATE_ACTION', { action: id });
    await isIn(id, 'APPLIED', lacks('PAR options'));
    expect(await standing('PART-B')).toEqual(['NET_CONTRACTS WITHIN', 'SINGLE_MONTH_CONTRACTS WITHIN']);
    expect((await service.runJob('CORPORATE_ACTION', { action: id })).error).toEqual(lacks('PAR options'));
    await giveOptions(id, 'PAR', 'PAC');
  });

  test('is put in doubt when its class is loaded', async () => {
    await service.record(fill('CLASS', 'CLX40.00L6', 5, ON_THE_2ND), fill('CLASS', 'CLX40.00L6', -5, ON_THE_4TH));
    const id = await moveFutures('CLA');
    await service.load(
      'classes',
      `code,kind,stock_code,contract_size,position_limit,adjusted_from\nCLX,OPTIONS,${stockOf('CLA')},1100,,CLA`,
    );
    expect(await standing('CLASS')).toEqual(IN_DOUBT);
    await giveOptions(id, 'CLX', 'CLY');
    expect(await held('CLASS')).toEqual({ 'CLY20.00L6': [5, 0], 'CLX40.00L6': [0, 5] });
    expect(await standing('CLASS')).toEqual(bothWays('WITHIN'));
  });

  test('is put in doubt by a late action, if its holding had already netted to nothing', async () => {
    await service.record(fill('LATE', 'LATZ6', 5, ON_THE_2ND), fill('LATE', 'LATZ6', -5, ON_THE_4TH));
    const id = await apply(termsOf('LAT', '2026-03-03', HALVE, [options('LAT', 'LAA')]));
    await isIn(id, 'APPLIED', lacks('LAT futures'));
    expect(await standing('LATE')).toEqual(['NET_CONTRACTS UNKNOWN pending', 'SINGLE_MONTH_CONTRACTS UNKNOWN pending']);
    await complete(
      id,
      'roots: [{ kind: FUTURES, from: "LAT", to: "LAA" }], settlementPrices: [{ series: "LATZ6", price: "40" }]',
    );
    expect(await held('LATE')).toEqual({ LAAZ6: [5, 0], LATZ6: [0, 5] });
    expect(await service.list('seriesAdjustments', 'newContractSize', 'series: "LAAZ6"')).toEqual([
      { newContractSize: '2000' },
    ]);
  });

  test('goes through later actions too, each of which must then list its temporary root', async () => {
    const first = await moveFutures('TWO');
    const second = await apply(termsOf('TWO', '2026-03-05', HALVE, [options('TWO', 'TWB')]));
    await service.record(fill('TWICE', 'TWO40.00L6', 7, ON_THE_2ND), fill('TWICE', 'TWO40.00L6', -3, ON_THE_4TH));
    await isIn(first, 'APPLIED', lacks('TWO options'));
    expect(await giveOptions(first, 'TWO', 'TWB')).toMatchObject([
      { message: expect.stringContaining('2026-03-05 has it') },
    ]);
    await giveOptions(first, 'TWO', 'TWA');
    await isIn(first, 'APPLIED');
    await isIn(second, 'APPLIED', lacks('TWA options'));
    expect(await standing('TWICE')).toEqual(IN_DOUBT);
    await giveOptions(second, 'TWA', 'TWC');
    expect(await held('TWICE')).toEqual({ 'TWC10.00L6': [7, 0], 'TWB20.00L6': [0, 3] });
    expect(await standing('TWICE')).toEqual(bothWays('WITHIN'));
  });

  test('takes both steps of a spin-off', async () => {
    const id = await apply(termsOf('SPL', '2026-03-03', { spinOff: {} }, [futures('SPL', 'SPF')]), 'AWAITING_RATIO');
    await complete(id, 'spinOff: { publishedRatio: "0.75" }, ratioDate: "2026-03-04"');
    await service.record(fill('SPLIT', 'SPL40.00L6', 7, ON_THE_2ND));
    await giveOptions(id, 'SPL', 'SPB');
    expect([await held('SPLIT'), await standing('SPLIT')]).toEqual([{ 'SPB30.00L6': [7, 0] }, bothWays('WITHIN')]);
  });
});

test("a stock's next action waits for the ratio of its spin-off", async () => {
  await service.record(fill('WAIT', 'WAI40.00L6', 7, ON_THE_2ND));
  const first = await apply(termsOf('WAI', '2026-03-03', { spinOff: {} }, [options('WAI', 'WAA')]), 'AWAITING_RATIO');
  const second = await apply(termsOf('WAI', '2026-03-05', HALVE, [options('WAA', 'WAB')]), 'ANNOUNCED');
  await isIn(second, 'ANNOUNCED', "It waits for the ratio of the stock's spin-off of 2026-03-03.");
  await complete(first, 'spinOff: { publishedRatio: "0.75" }, ratioDate: "2026-03-04"');
  await isIn(second, 'APPLIED');
  expect([await held('WAIT'), await standing('WAIT')]).toEqual([{ 'WAB15.00L6': [7, 0] }, bothWays('WITHIN')]);
});

describe('a party whose holding nets to nothing by name', () => {
  test('is unknown while a spin-off lacks its ratio, though the spin-off came after the trades', async () => {
    await service.load(
      'classes',
      `code,kind,stock_code,contract_size,position_limit,adjusted_from\nSPA,OPTIONS,${stockOf('SPI')},1000,,SPI`,
    );
    await service.record(fill('SPIN', 'SPI40.00L6', 120, ON_THE_2ND), fill('SPIN', 'SPA40.00L6', -120, ON_THE_4TH));
    const id = await apply(termsOf('SPI', '2026-03-03', { spinOff: {} }, [options('SPI', 'SPA')]), 'AWAITING_RATIO');
    expect([await held('SPIN'), await standing('SPIN')]).toEqual([{}, IN_DOUBT]);
    await complete(id, 'spinOff: { publishedRatio: "0.75" }, ratioDate: "2026-03-04"');
    expect(await held('SPIN')).toEqual({ 'SPA30.00L6': [120, 0], 'SPA40.00L6': [0, 120] });
    expect(await episodes('SPIN')).toEqual(bothWays('open'));
  });

  test('is unknown while an action is blocked, and its breach lasts until the truth is known', async () => {
    const SERIES = 'NET40.00L6';
    const misdated = fill('NET-C', SERIES, -5);
    await service.record(fill('NET', SERIES, 120), fill('NET-C', SERIES, 5), misdated);
    const terms = termsOf('NET', '2026-03-11', HALVE, [options('NET', 'NEB')]);
    const id = await apply(terms, 'ANNOUNCED');
    expect(await giveOptions(id, 'NET', 'NEC')).toMatchObject([{ code: 'CONFLICT', path: ['input', 'roots'] }]);
    await service.record(fill('NET-F', 'NETZ6', 1));
    service.jumpTo('2026-03-11T10:00:00+08:00');
    await service.record(fill('NET', SERIES, -120), fill('NET-B', SERIES, 5), fill('NET-B', SERIES, -5));
    expect([await held('NET'), await standing('NET')]).toEqual([{}, IN_DOUBT]);
    expect(await episodes('NET')).toEqual(['BULLISH_CONTRACTS open']);

    // A correction of the time alone, and a new controller, move no position.
    expect(await standing('NET-C')).toEqual([]);
    await service.correct(misdated.id, fill('NET-C', SERIES, -5, { executedAt: '2026-03-11T09:45:00+08:00' }));
    await service.load('accounts', 'account,party,controller\nNET-C,NET-C,MANAGER');
    expect([await standing('NET-C'), await standing('MANAGER')]).toEqual([IN_DOUBT, IN_DOUBT]);

    await service.app.db.query(`delete from limit_usages where party = 'MANAGER'`);
    await service.runJob('RECONCILIATION');
    expect([await standing('NET'), await standing('MANAGER')]).toEqual([IN_DOUBT, IN_DOUBT]);

    service.jumpTo('2026-03-12T10:00:00+08:00');
    expect(await service.list('breachDays', 'date status', 'party: "NET", from: "2026-03-12"')).toContainEqual({
      date: '2026-03-12',
      status: 'UNKNOWN',
    });
    const unknown = [{ status: 'UNKNOWN' }, { status: 'UNKNOWN' }];
    expect(await service.list('limitUsagesAsAt', 'status', 'party: "NET", at: "2026-03-11T12:00:00+08:00"')).toEqual(
      unknown,
    );
    const ahead = await service.list('limitProjections', 'days { end { status } }', 'party: "NET", days: 1');
    expect(ahead.map(({ days }) => days.at(-1).end)).toEqual(unknown);

    await service.load('positions', 'account,series,net\nLARGE,HSIH6,500', { date: '2026-03-10' });
    for (const date of ['2026-03-10', '2026-03-11']) await service.runJob('DAY_CLOSE', { date });
    expect(await reportsInDoubt('NET-OPTIONS')).toEqual(['close 2026-03-11', 'report 2026-03-11', 'now']);

    await change(id, { ...terms, roots: [options('NET', 'NEB'), futures('NET', 'NEB')] });
    expect(await reportsInDoubt('NET-OPTIONS')).toEqual([]);
    expect(await episodes('NET')).toEqual(bothWays('open'));
    expect([await standing('NET-B'), await standing('NET-C')]).toEqual([[], bothWays('WITHIN')]);
  });
});

test('an action that cannot be applied says why, holds up no fill, and applies once it is mended', async () => {
  await service.record(fill('STUCK', 'REF40.00L6', 90), fill('STUCK-B', 'UNL40.00L6', 1));
  const terms = termsOf('REF', '2026-03-17', HALVE, [options('REF', 'REA')]);
  const ids = [];
  for (const input of [
    terms,
    termsOf('REF', '2026-03-18', HALVE, [options('REF', 'REC'), options('REA', 'RED')]),
    termsOf('UNL', '2026-03-17', HALVE, [options('UNL', 'UNA')]),
    termsOf('BIG', '2026-03-17', { publishedRatio: '0.2' }, [options('BIG', 'BIA')]),
  ])
    ids.push((await announce(input)).corporateAction.id);
  const [taken, waiting, unlisted, merging] = ids;
  await service.load('classes', 'code,kind,stock_code,contract_size,position_limit\nREA,OPTIONS,99999,500,100');
  await service.record(
    fill('STUCK-B', 'UNLZ6', 1),
    ...['BIG10.00L6', 'BIG10.02L6'].map((series) => fill('STUCK-C', series, MAX_CONTRACTS)),
  );

  service.jumpTo('2026-03-18T09:30:00+08:00');
  expect(await service.record(fill('STUCK', 'REF40.00L6', -50))).toMatchObject([{ outcome: 'RECORDED' }]);
  expect(await standing('STUCK')).toEqual(bothWays('UNKNOWN pending'));
  expect(await orderSystem(service).check(order('NEWCOMER', 'REF40.00L6', 1))).toMatchObject({
    reasons: [{ code: 'INPUT_MISSING', message: expect.stringContaining('could not be applied') }],
  });
  await isIn(taken, 'ANNOUNCED', expect.stringMatching(/^REA cannot be the temporary root/));
  await isIn(waiting, 'ANNOUNCED', "It waits for the stock's action of 2026-03-17.");
  await isIn(unlisted, 'ANNOUNCED', 'Give the temporary root of UNL futures.');
  await isIn(merging, 'ANNOUNCED', expect.stringMatching(/"STUCK-C" more contracts/));
  const confined = await service.withKey('VIEWER', ['STUCK']);
  expect((await confined.get(`{ corporateAction(id: "${merging}") { problem } }`)).problem).toMatch(/Ask an operator/);
  expect((await service.runJob('CORPORATE_ACTION', { action: taken })).error).toMatch(/^REA cannot be/);

  await service.change(`corporateActionWithdraw(id: "${merging}")`);
  await isIn(merging, 'WITHDRAWN');
  const both = [options('UNL', 'UNA'), { kind: 'FUTURES', from: 'UNL', to: 'UNA' }];
  await change(unlisted, termsOf('UNL', '2026-03-17', HALVE, both));
  expect(await held('STUCK-B')).toEqual({ 'UNA20.00L6': [1, 0], UNAZ6: [1, 0] });

  await service.change(`corporateActionWithdraw(id: "${waiting}")`);
  await change(taken, { ...terms, roots: [options('REF', 'REB')] });
  await isIn(taken, 'APPLIED');
  expect(await held('STUCK')).toEqual({ 'REB20.00L6': [90, 0], 'REF40.00L6': [0, 50] });
  expect(await standing('STUCK')).toEqual(['BEARISH_CONTRACTS WITHIN', 'BULLISH_CONTRACTS WARNING']);
});

test("a spin-off's class is clear on its ex-date, and comes into doubt by itself on the next business day", async () => {
  await service.record(fill('NEXT', 'NEX40.00L6', 5));
  await announce(termsOf('NEX', '2026-03-20', { spinOff: {} }, [options('NEX', 'NEA')]));
  service.jumpTo('2026-03-20T09:30:00+08:00');
  expect(await standing('NEXT')).toEqual(bothWays('WITHIN'));
  service.jumpTo('2026-03-23T09:30:00+08:00');
  expect(await standing('NEXT')).toEqual(bothWays('UNKNOWN pending'));
});
