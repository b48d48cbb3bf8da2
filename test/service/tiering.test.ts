import { fill, flat } from '../support/client';
import { eventually } from '../support/eventually';
import { startService, type Service } from '../support/service';

// All made up. With 67 shares a contract, X is a thousandth of the turnover for options, and a fifth of that for futures.
const CLASSES = `code,kind,stock_code,contract_size,position_limit,adjusted_from
AAA,OPTIONS,1,67,150000,
AAB,OPTIONS,1,70,,AAA
AAA,FUTURES,1,67,25000,
BBB,OPTIONS,2,67,50000,
CCC,OPTIONS,3,67,150000,
DDD,OPTIONS,4,67,150000,
EEE,OPTIONS,5,67,150000,
FFF,OPTIONS,6,67,150000,`;
const turnover = (ofBbb = 200_000_000) => `stock_code,issued_shares,turnover_shares
1,1000000000,60000000
2,1000000000,${ofBbb}
4,1000000000,-5
5,1000000,900000000000
6,1000000000,60000000`;

let service: Service;
beforeAll(async () => {
  service = await startService({ at: '2026-11-20T10:00:00+08:00' });
});

const reviewJobs = () => service.list('jobs', 'state error', 'kind: "TIER_REVIEW"');
const reviewIds = async () => (await service.list('tierReviews', 'id')).map(({ id }) => id);
const adopt = (id) => service.attempt(`tierReviewAdopt(id: "${id}")`, 'tierReview { adoptedBy }');
const aprilLimits = async () =>
  (await service.list('stockClasses', 'code kind positionLimit effectiveFrom'))
    .filter(({ effectiveFrom }) => effectiveFrom === '2027-04-01')
    .map(({ code, kind, positionLimit }) => `${code} ${kind} ${positionLimit}`);

test('tierPreview shows each step, and refuses a figure that cannot be', async () => {
  const query = (
    size,
  ) => `{ tierPreview(input: { kind: OPTIONS, issuedShares: "10000000000", turnoverShares: "3000000001",
    contractSize: "${size}" }) { contractEquivalent limit steps { kind applied contractEquivalent confidence } } }`;
  expect(await service.get(query(1000))).toMatchObject({
    contractEquivalent: '201000.000067',
    limit: '200000',
    steps: [
      { kind: 'ISSUED_SHARES', applied: true, contractEquivalent: '500000', confidence: 'PRIMARY' },
      { kind: 'TURNOVER_FLOOR', applied: true, contractEquivalent: '750000.00025' },
      { kind: 'TURNOVER_CEILING', applied: false, contractEquivalent: '750000.00025' },
      { kind: 'LIQUIDITY_THRESHOLD', applied: true, contractEquivalent: '201000.000067' },
    ],
  });
  expect((await service.request(query(0))).errors).toMatchObject([{ extensions: { path: ['input', 'contractSize'] } }]);
});

test('the review is scheduled for December, and says so when it has no data', async () => {
  await service.load('classes', CLASSES);
  expect(await reviewJobs()).toEqual([]);
  service.jumpTo('2026-12-01T10:00:00+08:00');
  await eventually(async () =>
    expect(await reviewJobs()).toEqual([
      { state: 'FAILED', error: expect.stringContaining('2026-06-01 to 2026-11-30') },
    ]),
  );
});

test('once turnover is loaded it compares the limits, names bad data and lists who would be over', async () => {
  await service.record(
    fill('OVER', 'AAA10.00F7', 40_000),
    fill('OVER', 'AAB9.50R7', -10_001),
    fill('OVER', 'AAA10.00L6', 2000),
    fill('EXACT', 'AAA10.00F7', 50_000),
    fill('HEDGED', 'AAAM7', -12_000),
    fill('HEDGED', 'AAAZ6', 11_000),
    fill('APPROVED', 'AAA10.00F7', 60_000),
  );
  for (const [party, until] of [
    ['APPROVED', '2027-04-01'],
    ['OVER', '2027-03-31'],
  ]) {
    await service.change(`partySet(input: { code: "${party}" })`);
    await service.change(`approvalRecord(input: {
      party: "${party}", family: "AAA-OPTIONS", limit: "160000", effectiveUntil: "${until}", reference: "Made up"
    })`);
  }
  expect(await service.load('turnover', turnover())).toMatchObject({ stocks: 5, years: [2026], noticeCount: 2 });
  await eventually(async () => expect(await reviewIds()).toHaveLength(1));
  const [review] = await service.list(
    'tierReviews',
    `effectiveFrom classes { nodes { family { code } oldLimit newLimit change problem result { contractEquivalent } } }
     excesses { nodes { party { code } family { code } kind limit exposure excess lastingExcess } }`,
  );
  const skipped = (problem) => ({ newLimit: '150000', result: null, problem: expect.stringContaining(problem) });
  expect(review.effectiveFrom).toBe('2027-04-01');
  expect(review.classes.nodes.map(flat)).toMatchObject([
    { family: 'AAA-FUTURES', oldLimit: '25000', newLimit: '10000', result: { contractEquivalent: '12000' } },
    { family: 'AAA-OPTIONS', oldLimit: '150000', newLimit: '50000', change: 'LOWERED' },
    { family: 'BBB-OPTIONS', oldLimit: '50000', newLimit: '200000', change: 'RAISED' },
    { family: 'CCC-OPTIONS', ...skipped('No turnover of 2026 is loaded for 00003') },
    { family: 'DDD-OPTIONS', ...skipped('whole numbers above 0') },
    { family: 'EEE-OPTIONS', ...skipped('not in dollars') },
    { family: 'FFF-OPTIONS', newLimit: '50000' },
  ]);
  expect(review.excesses.nodes.map(flat)).toMatchObject([
    { party: 'HEDGED', kind: 'NET_CONTRACTS', limit: '10000', exposure: '-1000', excess: '0', lastingExcess: '2000' },
    { party: 'OVER', kind: 'BULLISH_CONTRACTS', limit: '50000', exposure: '52001', excess: '2001', lastingExcess: '1' },
  ]);
  expect(await aprilLimits()).toEqual([]);
});

test('a confined key sees only its own excesses, and cannot adopt', async () => {
  const key = await service.withKey('OPERATOR', ['OVER']);
  const [{ id, excesses }] = await key.list('tierReviews', 'id excesses { nodes { party { code } } }');
  expect(excesses.nodes).toEqual([{ party: { code: 'OVER' } }]);
  await expect(key.attempt(`tierReviewAdopt(id: "${id}")`)).rejects.toThrow('whole book');
});

test('a second run with the same findings stores nothing, and nor does a dry run with others', async () => {
  const [id] = await reviewIds();
  expect((await service.runJob('TIER_REVIEW')).result).toMatchObject({ reviewId: id, classes: 7 });
  await service.record(fill('EXACT', 'AAA10.00F7', 1));
  expect((await service.runJob('TIER_REVIEW', {}, true)).result).toMatchObject({
    reviewId: null,
    excesses: { count: 3 },
  });
  expect(await reviewIds()).toEqual([id]);
});

test('loading published limits starts a review, which sets the book against them', async () => {
  await service.record(fill('EXACT', 'FFF10.00F7', 100_007));
  await service.load(
    'classes',
    'code,kind,stock_code,contract_size,position_limit,effective_from\nFFF,OPTIONS,6,67,100000,2027-04-01',
  );
  await eventually(async () => expect(await reviewIds()).toHaveLength(2));
  const excesses = (family: string) =>
    service.list('tierReviews', `excesses(family: "${family}") { nodes { limit excess } }`);
  expect((await excesses('FFF-OPTIONS'))[0].excesses.nodes).toEqual([{ limit: '100000', excess: '7' }]);
  await expect(excesses('FFF-OPTION')).rejects.toThrow(/No family has the code.*FFF-OPTION/);
});

test("adoption yields to a published limit, and a corrected review replaces an adopted one's", async () => {
  const [first] = await reviewIds();
  expect(await adopt(first)).toMatchObject({ errors: [], tierReview: { adoptedBy: expect.any(String) } });
  expect(await aprilLimits()).toEqual([
    'AAA FUTURES 10000',
    'AAA OPTIONS 50000',
    'BBB OPTIONS 200000',
    'FFF OPTIONS 100000',
  ]);

  await service.record(fill('EXACT', 'FFF10.00F7', 1));
  const overtaken = (await service.runJob('TIER_REVIEW')).result.reviewId;
  await service.load('turnover', turnover(70_000_000));
  const { reviewId, changes } = (await service.runJob('TIER_REVIEW')).result;
  expect(changes).toContainEqual({
    family: 'FFF-OPTIONS',
    contractEquivalent: '60000',
    oldLimit: 150_000,
    newLimit: 100_000,
  });
  expect((await adopt(overtaken)).errors).toMatchObject([{ code: 'CONFLICT' }]);
  expect((await adopt(reviewId)).errors).toEqual([]);
  expect((await adopt(first)).errors).toEqual([]);
  expect(await aprilLimits()).toEqual([
    'AAA FUTURES 10000',
    'AAA OPTIONS 50000',
    'BBB OPTIONS 50000',
    'FFF OPTIONS 100000',
  ]);
});

test('the adopted limits start by themselves at 03:00 on the first business day of April', async () => {
  const usage = async () => (await service.usages('party: "OVER"')).find(({ kind }) => kind === 'BULLISH_CONTRACTS');
  service.jumpTo('2027-04-01T02:00:00+08:00');
  expect(await usage()).toMatchObject({ limit: '160000', status: 'WITHIN' });
  service.jumpTo('2027-04-01T03:00:00+08:00');
  expect(await usage()).toMatchObject({ limit: '50000', exposure: '50001', status: 'BREACH' });
});
