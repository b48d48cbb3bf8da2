import { fill, flat, type ApiClient } from '../support/client';
import { eventually } from '../support/eventually';
import { startService, type Service } from '../support/service';

const march = (dayAndTime: string) => `2026-03-${dayAndTime}:00+08:00`;
const on = (dayAndTime: string) => ({ executedAt: march(dayAndTime) });

let service: Service;
beforeAll(async () => {
  service = await startService({ at: march('10T10:00') });
  await service.load('parties', 'party,controlled_by\nFUND,MANAGER');
  await service.load(
    'accounts',
    'account,party,kind\nF,FUND,HOUSE\nL,LATE,HOUSE\nS,SNAPPED,HOUSE\nM,MOVED,HOUSE\nD,DELTA,HOUSE',
  );
});

const positionsAt = async (at: string, args: string, client = service) =>
  (await client.list('positionsAsAt', 'series { name } long short', `at: "${march(at)}", ${args}`)).map(
    ({ series, long, short }) => `${series.name} ${long - short}`,
  );
const exposuresAt = async (at: string, args: string) =>
  (await service.list('limitUsagesAsAt', 'party { code } exposure', `at: "${march(at)}", ${args}`))
    .map(flat)
    .map(({ party, exposure }) => `${party} ${exposure}`);

test('positions from before an account was set up count for its holder and its controller', async () => {
  await service.record(
    fill('F', 'HSIG6', 7, { executedAt: '2026-02-20T10:00:00+08:00' }),
    fill('F', 'HSIM6', 100, on('02T10:00')),
    fill('F', 'HSIM6', -30, on('03T10:00')),
  );
  expect(await positionsAt('02T09:59', 'party: "MANAGER"')).toEqual([]);
  expect(await positionsAt('02T10:00', 'party: "MANAGER"')).toEqual(['HSIM6 100']);
  expect(await exposuresAt('03T10:00', 'family: "HSI"')).toEqual(['FUND 70', 'MANAGER 70']);

  const [{ days }] = await service.list(
    'limitHistories',
    'days { date worst { exposure } end { exposure } }',
    'party: "MANAGER", from: "2026-02-25", to: "2026-03-03"',
  );
  expect(days.map(({ date, worst, end }) => [date, worst.exposure, end.exposure])).toEqual([
    ['2026-02-25', '7', '7'],
    ['2026-02-26', '7', '0'],
    ['2026-02-27', '0', '0'],
    ['2026-03-02', '100', '100'],
    ['2026-03-03', '100', '70'],
  ]);
});

test('a back-dated fill and its correction show with when they became known, and rewrite no event', async () => {
  const late = fill('L', 'HSIM6', 15_001, on('05T10:00'));
  await service.record(fill('L', 'HSIM6', -15_001, on('05T11:00')), late);
  const fields = `date worstAt worst { exposure } end { exposure } breachIds opening { at knownAt cause { type reference } }
    changedBy { nodes { kind } }`;
  const days = () => service.list('breachDays', fields, 'party: "LATE", from: "2026-03-01", to: "2026-03-05"');
  expect(await days()).toMatchObject([
    {
      date: '2026-03-05',
      worstAt: '2026-03-05T10:00:00.000+08:00',
      worst: { exposure: '15001' },
      end: { exposure: '0' },
      breachIds: [],
      opening: { knownAt: expect.stringMatching(/^2026-03-10/), cause: { type: 'FILL', reference: late.id } },
      changedBy: { nodes: [{ kind: 'BACKDATED_FILL' }, { kind: 'BACKDATED_FILL' }] },
    },
  ]);

  const sent = await service.events();
  await service.correct(late.id, fill('L', 'HSIM6', 15_000));
  expect(await days()).toEqual([]);
  expect((await service.events()).slice(0, sent.length)).toEqual(sent);
  expect((await service.list('lateEntries', 'kind fill { quantity }', 'party: "LATE"')).slice(2)).toEqual([
    { kind: 'BUST', fill: { quantity: 15_001 } },
    { kind: 'CORRECTION', fill: { quantity: 15_000 } },
  ]);
});

test('a snapshot replaces what the fills before it came to', async () => {
  await service.record(fill('S', 'HTIM6', 10, on('03T10:00')), fill('S', 'HTIM6', -2000, on('06T10:00')));
  await service.load('positions', 'account,series,net\nS,HTIM6,31000', { date: '2026-03-04' });
  expect(await positionsAt('04T16:29', 'account: "S"')).toEqual(['HTIM6 10']);
  expect(
    await service.list('breachDays', 'date opening { cause { type } }', 'party: "SNAPPED", from: "2026-03-01"'),
  ).toEqual(['04', '05', '06'].map((day) => ({ date: `2026-03-${day}`, opening: { cause: { type: 'SNAPSHOT' } } })));
});

test('each day has its own delta, and a day with none is not called clear', async () => {
  await service.record(fill('D', 'HHI9000F6', 40_000, on('04T10:00')));
  await service.load('deltas', 'series,delta,date\nHHI9000F6,0.7,2026-03-05\nHHI9000F6,0.6,2026-03-06');
  const days = (args = '') => service.list('breachDays', 'date status', `party: "DELTA", from: "2026-03-01", ${args}`);
  expect(await days()).toEqual([
    { date: '2026-03-04', status: 'UNKNOWN' },
    { date: '2026-03-05', status: 'BREACH' },
  ]);
  expect(await days('includeUnknown: false')).toHaveLength(1);
});

test('an account counts for whoever held it at the time, and no confined key sees across the move', async () => {
  await service.record(fill('M', 'CUSM6', 30_001));
  service.jumpTo(march('12T10:00'));
  await service.load('accounts', 'account,party\nM,HEIR');
  service.jumpTo(march('13T10:00'));
  expect(await exposuresAt('11T10:00', 'family: "USDCNH"')).toEqual(['MOVED 30001']);
  expect(await exposuresAt('11T10:00', 'family: "USDCNH", underCurrentStructure: true')).toEqual(['HEIR 30001']);
  const days = async (client, args = '') =>
    (await client.list('breachDays', 'date party { code } breachIds', `from: "2026-03-11", ${args}`)).map(
      ({ date, party, breachIds }) => `${date.slice(8)} ${party.code} ${breachIds.length}`,
    );
  expect(await days(service)).toEqual(['11 MOVED 1', '12 HEIR 1', '12 MOVED 1', '13 HEIR 1']);
  expect(await days(service, 'underCurrentStructure: true')).toEqual(['11 HEIR 0', '12 HEIR 1', '13 HEIR 1']);

  const heir = await service.withKey('VIEWER', ['HEIR']);
  expect(await days(heir)).toEqual(['12 HEIR 1', '13 HEIR 1']);
  expect(await positionsAt('11T10:00', '', heir)).toEqual([]);
  expect(await positionsAt('11T10:00', 'underCurrentStructure: true', heir)).toEqual(['CUSM6 30001']);
  expect(await heir.list('lateEntries', 'kind')).toEqual([]);
  await expect(heir.list('limitHistories', 'kind', 'party: "MOVED", from: "2026-03-11"')).rejects.toThrow('No party');
});

test('a fill in an adjusted series closes what was held before the ex-date', async () => {
  await service.load(
    'classes',
    'code,kind,stock_code,contract_size,position_limit,effective_from\nADJ,OPTIONS,99000,1000,100,2026-01-02',
  );
  await service.record(fill('X', 'ADJ47.50L6', 10, on('02T11:00')), fill('X', 'ADA43.18L6', -4, on('04T11:00')));
  await service.change(`corporateActionAnnounce(input: {
    stockCode: "99000", exDate: "2026-03-03", event: { bonusIssue: { newShares: 1, heldShares: 10 } },
    roots: [{ kind: OPTIONS, from: "ADJ", to: "ADA" }]
  })`);
  await eventually(async () => expect(await positionsAt('04T12:00', 'account: "X"')).toEqual(['ADA43.18L6 6']));
  expect(await positionsAt('02T12:00', 'account: "X"')).toEqual(['ADJ47.50L6 10']);
  const period = 'party: "X", from: "2026-03-02", to: "2026-03-04"';
  const histories = await service.list('limitHistories', 'kind days { end { exposure } }', period);
  expect(histories.map(({ kind, days }) => [kind, ...days.map(({ end }) => end.exposure)])).toEqual([
    ['BEARISH_CONTRACTS', '0', '0', '0'],
    ['BULLISH_CONTRACTS', '10', '10', '6'],
  ]);
});

test('as at now the history agrees with the live book, a page at a time', async () => {
  const at = service.clock.now().toISOString();
  const paged = async (field: string, args: string, selection: string) => {
    const nodes = [];
    for (let after = null, more = true; more;) {
      const page = await service.get(
        `query($after: String) { ${field}(first: 2, after: $after, ${args}) { nodes { ${selection} } pageInfo { hasNextPage endCursor } } }`,
        { after },
      );
      nodes.push(...page.nodes);
      ({ endCursor: after, hasNextPage: more } = page.pageInfo);
    }
    expect(nodes.length).toBeGreaterThan(2);
    return nodes;
  };
  const [usage, position] = [
    'party { code } kind exposure limit status',
    'account { code } series { name } long short',
  ];
  expect(await paged('limitUsagesAsAt', `at: "${at}"`, usage)).toEqual(await service.list('limitUsages', usage));
  expect(await paged('positionsAsAt', `at: "${at}"`, position)).toEqual(await service.list('positions', position));
  const period = 'from: "2026-03-01"';
  expect(await paged('breachDays', period, 'date')).toEqual(await service.list('breachDays', 'date', period));
});

test('the job finds the spells in breach of every party', async () => {
  const spellsOf = async (parameters: object) =>
    (await service.runJob('BREACH_HISTORY', { from: '2026-03-01', ...parameters })).result.spells.map(
      ({ party, status, from, to, days, exposure }) => [party, status, from.slice(8), to.slice(8), days, exposure],
    );
  await service.record(
    fill('STRAY', 'HSIM6', 15_001, on('02T10:00')),
    fill('STRAY', 'HSIM6', -1, on('02T11:00')),
    fill('STRAY', 'HSIM6', 2, on('06T10:00')),
    fill('STRAY', 'HSIM6', 3, on('09T10:00')),
    fill('STRAY', 'HSIM6', -5, on('09T11:00')),
  );
  expect(await spellsOf({})).toEqual([
    ['DELTA', 'UNKNOWN', '04', '04', 1, null],
    ['DELTA', 'BREACH', '05', '05', 1, '28000'],
    ['HEIR', 'BREACH', '12', '13', 2, '30001'],
    ['MOVED', 'BREACH', '10', '12', 3, '30001'],
    ['SNAPPED', 'BREACH', '04', '06', 3, '31000'],
    ['STRAY', 'BREACH', '02', '02', 1, '15001'],
    ['STRAY', 'BREACH', '06', '09', 2, '15005'],
  ]);
  expect(await spellsOf({ family: 'HSCEI', includeUnknown: false })).toEqual([
    ['DELTA', 'BREACH', '05', '05', 1, '28000'],
  ]);
  expect(await service.list('breachDays', 'date', 'party: "STRAY", from: "2026-03-01"')).toHaveLength(3);
  expect((await service.runJob('BREACH_HISTORY', { from: '2026-04-01' })).error).toMatch(/still to come/);
});

const THEN = `at: "${march('02T10:00')}",`;
const FILTERS = {
  'breachDays(from: "2026-03-01",': ['party', 'family'],
  'limitHistories(from: "2026-03-01",': ['party'],
  [`limitUsagesAsAt(${THEN}`]: ['party', 'family'],
  [`positionsAsAt(${THEN}`]: ['party', 'account', 'family'],
  'lateEntries(': ['party', 'account', 'family'],
  'limitProjections(': ['party'],
  'limitProjections(party: "FUND",': ['family'],
  'projectedBreaches(': ['party', 'family'],
  'approvals(': ['party', 'family'],
  'internalLimits(': ['party', 'family'],
  'reportablePositions(': ['party', 'family'],
  'reports(': ['party'],
};

test.each(Object.entries(FILTERS))(
  '%s…) refuses what names nothing, and what is out of sight alike',
  async (call, filters) => {
    const confined = await service.withKey('VIEWER', ['FUND']);
    const refusal = async (client: ApiClient, filter: string, code: string) => {
      const { errors } = await client.request(`{ ${call} ${filter}: "${code}") { pageInfo { hasNextPage } } }`);
      expect(errors).toMatchObject([
        { message: expect.stringContaining(`"${code}"`), extensions: { code: 'NOT_FOUND', path: [filter] } },
      ]);
      return errors[0].message.replace(code, '');
    };
    for (const filter of filters) {
      await refusal(service, filter, 'FUDN');
      const hidden = { party: 'LATE', account: 'L' }[filter];
      if (hidden) expect(await refusal(confined, filter, hidden)).toBe(await refusal(confined, filter, 'FUDN'));
    }
  },
);

test.each([
  ['breachDays(from: "2026-03-01", family: "HHI")', 'family', 'root of HSCEI'],
  ['breachDays(from: "2026-03-01", family: "ADJ")', 'family', 'root of ADJ-OPTIONS'],
  ['breachDays(from: "2026-03-01", family: "ZZZ")', 'family', '"ZZZ"'],
  ['corporateActions(stockCode: "99009")', 'stockCode', '99009'],
  ['seriesAdjustments(series: "AJD47.50L6")', 'series', '"AJD"'],
  ['reports(tradingDay: "2026-03-02")', 'tradingDay', 'has not been closed'],
  ['reports(tradingDay: "2026-03-08")', 'tradingDay', 'no trading day'],
])('%s is refused, and not answered as clear', async (call, path, cause) => {
  const { errors } = await service.request(`{ ${call} { pageInfo { hasNextPage } } }`);
  expect(errors).toMatchObject([
    { message: expect.stringContaining(cause), extensions: { code: 'NOT_FOUND', path: [path] } },
  ]);
});

test.each([
  ['limitUsagesAsAt(at: "2026-04-01T00:00:00+08:00")', 'at'],
  ['positionsAsAt(at: "2017-06-01T00:00:00+08:00")', 'at'],
  ['breachDays(from: "2026-04-01")', 'from'],
  ['breachDays(from: "2026-03-05", to: "2026-03-04")', 'to'],
  ['breachDays(from: "2024-01-01")', 'to'],
])('%s is refused at its path', async (call, path) => {
  const { errors } = await service.request(`{ ${call} { pageInfo { hasNextPage } } }`);
  expect(errors).toMatchObject([{ extensions: { code: 'INVALID', path: [path] } }]);
});
