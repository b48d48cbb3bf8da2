import { strFromU8, unzipSync } from 'fflate';
import { Client } from 'pg';
import { Lock } from '../../src/store/locks';
import { fill, type ApiClient } from '../support/client';
import { eventually } from '../support/eventually';
import { serviceForEachTest, startService, type Service } from '../support/service';

// Every party and position here is made up.
const at = (time: string) => `2026-${time}:00+08:00`;
const REPORT = `id tradingDay party { code } partyName version state dueAt filing { reference by late }
  lines(first: 10) { nodes { bucket contracts reason change } } gone(first: 10) { nodes { bucket previousContracts } }`;

async function reports(client: ApiClient, args = '') {
  const { nodes } = await client.get(`{ reports(first: 50, ${args}) { nodes { ${REPORT} } } }`);
  return nodes.map(({ party, lines, gone, ...report }) => ({
    ...report,
    party: party.code,
    lines: lines.nodes.map((line) => Object.values(line).join(' ')),
    gone: gone.nodes.map((line) => Object.values(line).join(' ')),
  }));
}
const linesOf = async (client: ApiClient, day: string) =>
  Object.fromEntries((await reports(client, `tradingDay: "2026-${day}"`)).map(({ party, lines }) => [party, lines]));
const notices = async (client: ApiClient) =>
  (await client.events())
    .filter(({ type }) => type.startsWith('REPORT_'))
    .map(({ type, party, details }) => `${type} ${party} ${details.tradingDay}`);
const file = (client: ApiClient, ids: string[], reference: string) =>
  client.attempt(`reportsFile(input: { ids: ${JSON.stringify(ids)}, reference: "${reference}" })`);

/** Waits until every day up to this one is closed. */
const closed = (service: Service, day: string) =>
  eventually(async () => {
    const closes = await service.list('dayCloses', 'tradingDay pending');
    expect([closes[0].tradingDay, closes.some(({ pending }) => pending)]).toEqual([`2026-${day}`, false]);
  });

describe('a week of reports', () => {
  let service: Service;
  const ALPHA = '=HYPERLINK(1) 甲';
  beforeAll(async () => {
    service = await startService();
    await service.load(
      'parties',
      `party,name,controlled_by\nGROUP,Group,\nALPHA,${ALPHA},GROUP\nBETA,Beta,GROUP\nMANAGER,,`,
    );
    await service.load(
      'accounts',
      'account,party,kind,controller\nA,ALPHA,HOUSE,MANAGER\nB,BETA,HOUSE,\nM,BETA,MARKET_MAKER,',
    );
    await service.load('classes', 'code,kind,stock_code,contract_size,position_limit\nTCH,OPTIONS,700,100,150000');
  });

  test('a day cannot be closed before its end, nor one that has no trading', async () => {
    expect((await service.runJob('DAY_CLOSE', { date: '2026-03-10' })).error).toMatch(/closes at 2026-03-10T16:30/);
    expect((await service.runJob('DAY_CLOSE', { date: '2026-03-08' })).error).toMatch(/no trading day.*2026-03-06/);
    expect(await service.list('dayCloses', 'tradingDay')).toEqual([]);
  });

  test('the close leaves out night fills, and holds up no writer', async () => {
    await service.record(
      fill('A', 'HSIH6', 500, { id: 'A1' }),
      fill('B', 'HSIH6', -499),
      fill('B', 'TCH400.00F6', 1001),
      fill('M', 'TCH400.00F6', 5000),
      fill('B', 'XYZ10.00F6', 2000),
      fill('B', 'HSIH6', -1, { executedAt: at('03-10T17:30') }),
    );
    service.jumpTo(at('03-10T18:00'));
    await service.app.book.current();
    await closed(service, '03-10');
    expect(await linesOf(service, '03-10')).toEqual({
      ALPHA: ['HSIH6 500 LEVEL NEW'],
      BETA: ['2026-06 1001 LEVEL NEW'],
      GROUP: ['HSIH6 999 LEVEL NEW', '2026-06 1001 LEVEL NEW'],
      MANAGER: ['HSIH6 500 LEVEL NEW'],
    });

    const writer = new Client({ connectionString: service.databaseUrl });
    await writer.connect();
    await writer.query('select pg_advisory_lock_shared($1, 0)', [Lock.BOOK]);
    const again = await service.runJob('DAY_CLOSE').finally(() => writer.end());
    expect(again.result).toMatchObject({ parties: 4, versions: { count: 0 }, unclassifiedRoots: ['XYZ'] });
  });

  test('two affiliates cannot go unreported: each unfiled report is flagged before its deadline and at it, once', async () => {
    const [alpha, beta, group, manager] = await reports(service);
    expect(alpha).toMatchObject({ state: 'DUE', dueAt: '2026-03-11T12:00:00.000+08:00' });
    const operator = await service.withKey('OPERATOR');
    expect((await file(operator, [group.id, manager.id], 'R-1')).errors).toEqual([]);
    expect((await file(service, [group.id], 'R-1')).errors).toEqual([]);
    expect((await file(service, [beta.id, group.id], 'R-2')).errors).toMatchObject([
      { code: 'CONFLICT', path: ['input', 'ids', '1'] },
    ]);

    service.jumpTo(at('03-11T09:00'));
    expect((await service.runJob('REPORT_DEADLINES')).result).toEqual({ due: 0, overdue: 0 });
    service.jumpTo(at('03-11T10:00'));
    await eventually(async () => expect(await notices(service)).toHaveLength(2));
    service.jumpTo(at('03-11T12:00'));
    await eventually(async () => expect(await notices(service)).toHaveLength(4));
    await service.runJob('REPORT_DEADLINES');
    expect(await notices(service)).toEqual([
      'REPORT_DUE ALPHA 2026-03-10',
      'REPORT_DUE BETA 2026-03-10',
      'REPORT_OVERDUE ALPHA 2026-03-10',
      'REPORT_OVERDUE BETA 2026-03-10',
    ]);
    await file(service, [alpha.id], 'R-3');
    expect(await reports(service)).toMatchObject([
      { state: 'FILED', filing: { reference: 'R-3', late: true } },
      { state: 'OVERDUE', filing: null },
      { state: 'FILED', filing: { reference: 'R-1', by: operator.name, late: false } },
      { state: 'FILED' },
    ]);
  });

  test('the next close tells what is new and what is gone', async () => {
    await service.record(fill('A', 'HSIH6', -200));
    service.jumpTo(at('03-11T17:00'));
    await closed(service, '03-11');
    expect(await reports(service, 'tradingDay: "2026-03-11"')).toMatchObject([
      { party: 'ALPHA', state: 'NOT_REQUIRED', lines: [], gone: ['HSIH6 500'] },
      { party: 'BETA', state: 'DUE', lines: ['HSIH6 500 LEVEL NEW', '2026-06 1001 LEVEL UNCHANGED'] },
      { party: 'GROUP', lines: ['HSIH6 800 LEVEL CHANGED', '2026-06 1001 LEVEL UNCHANGED'] },
      { party: 'MANAGER', state: 'NOT_REQUIRED' },
    ]);
  });

  describe('downloads', () => {
    const get = (path: string, client: ApiClient = service) => client.fetch(`/reports/${path}`);

    test('CSV has the mapped columns, and a name that looks like a formula is no formula', async () => {
      const response = await get('2026-03-11?columns=party_name:Client,bucket,contracts:Lots,change');
      expect(response.headers.get('content-disposition')).toContain('large-open-positions-2026-03-11.csv');
      expect((await response.text()).split('\r\n').slice(0, 3)).toEqual([
        'Client,bucket,Lots,change',
        `'${ALPHA},HSIH6,,GONE`,
        'Beta,HSIH6,500,NEW',
      ]);
      expect(await (await get('2026-03-11?gone=false')).text()).not.toContain('GONE');
    });

    test('xlsx holds text as text and counts as numbers', async () => {
      const [{ id }] = await reports(service, 'tradingDay: "2026-03-10", party: "GROUP"');
      const response = await get(`${id}?format=xlsx&rows=holdings&columns=holder_name,short`);
      const parts = unzipSync(new Uint8Array(await response.arrayBuffer()));
      const sheet = strFromU8(parts['xl/worksheets/sheet1.xml']);
      expect(strFromU8(parts['xl/sharedStrings.xml'])).toContain(`>${ALPHA}<`);
      expect(sheet).toMatch(/<c r="A2"[^>]* t="s">.*<c r="B3"><v>499<\/v>/);
      expect(sheet).not.toContain('<f>');
    });

    test('a confined key gets its own reports only, without a holder that is out of sight', async () => {
      const key = await service.withKey('OPERATOR', ['MANAGER']);
      const [{ id }] = await reports(service, 'party: "BETA"');
      const csv = await (await get('2026-03-10?rows=holdings&columns=party,account,holder,holder_name', key)).text();
      expect(csv).toBe('party,account,holder,holder_name\r\nMANAGER,A,(hidden),(hidden)\r\n');
      expect((await reports(key)).map(({ party }) => party)).toEqual(['MANAGER', 'MANAGER']);
      expect([(await get(id, key)).status, await key.get(`{ report(id: "${id}") { id } }`)]).toEqual([404, null]);
      expect((await file(key, [id], 'R-9')).errors).toMatchObject([{ code: 'NOT_FOUND' }]);
    });

    test.each([
      ['2026-03-11?columns=party,lots', 400, 'The columns are trading_day'],
      ['2026-03-11?format=pdf', 400, 'format'],
      ['2026-03-12', 404, 'has not been closed'],
      ['nothing', 404, 'No report'],
    ])('%s is refused', async (path, status, message) => {
      const response = await get(path);
      expect([response.status, await response.text()]).toEqual([status, expect.stringContaining(message)]);
    });
  });

  test('the list pages in order', async () => {
    const seen = [];
    for (let after = ''; ;) {
      const page = await service.get(
        `{ reports(first: 3, ${after}) { nodes { id } pageInfo { hasNextPage endCursor } } }`,
      );
      seen.push(...page.nodes.map(({ id }) => id));
      if (!page.pageInfo.hasNextPage) break;
      after = `after: "${page.pageInfo.endCursor}"`;
    }
    expect([seen.length, seen]).toEqual([8, (await reports(service)).map(({ id }) => id)]);
  });

  const versions = () =>
    reports(service, 'tradingDay: "2026-03-10", party: "ALPHA", state: [SUPERSEDED, OVERDUE, FILED, NOT_REQUIRED]');

  test('a late correction, fill, bust or snapshot each makes a version by itself, and the first is kept', async () => {
    const amendedTo = (count: number) => eventually(async () => expect(await versions()).toHaveLength(count));
    await service.correct('A1', fill('A', 'HSIH6', 600));
    await amendedTo(2);
    await service.record(fill('A', 'HSIH6', 50, { id: 'LATE', executedAt: at('03-10T16:30') }));
    await amendedTo(3);
    await service.change('fillBust(id: "LATE")');
    await amendedTo(4);
    await service.load('positions', 'account,series,net\nA,HSIH6,10', { date: '2026-03-10' });
    await amendedTo(5);

    const all = await versions();
    expect(all).toMatchObject([
      { state: 'SUPERSEDED', lines: ['HSIH6 500 LEVEL NEW'], filing: { reference: 'R-3' } },
      { state: 'SUPERSEDED', lines: ['HSIH6 600 LEVEL NEW'], filing: null },
      { state: 'SUPERSEDED', lines: ['HSIH6 650 LEVEL NEW'] },
      { state: 'SUPERSEDED', lines: ['HSIH6 600 LEVEL NEW'] },
      { state: 'OVERDUE', lines: [] },
    ]);
    expect((await file(service, [all[1].id], 'R-4')).errors).toMatchObject([{ code: 'CONFLICT' }]);
    expect((await notices(service)).filter((notice) => notice === 'REPORT_AMENDED ALPHA 2026-03-10')).toHaveLength(4);
    await closed(service, '03-11');
    expect(await reports(service, 'party: "BETA"')).toMatchObject([{ version: 1 }, { version: 1 }]);
    expect((await reports(service, 'party: "ALPHA"'))[0]).toMatchObject({ version: 1, gone: [] });
  });

  test('a class that is loaded late amends the days on which its root was unclassified', async () => {
    await service.load('classes', 'code,kind,stock_code,contract_size,position_limit\nXYZ,OPTIONS,1,100,50000');
    await eventually(async () => expect((await linesOf(service, '03-10')).BETA).toContain('2026-06 2000 LEVEL NEW'));
  });

  test('a deadline moves with the calendar', async () => {
    await service.load('rules', 'calendar: { days: { 2026-03-12: weather_closed } }', { name: 'storm.yaml' });
    expect((await reports(service, 'party: "BETA"'))[0].dueAt).toBe('2026-03-13T12:00:00.000+08:00');
  });
});

describe('from a fresh store', () => {
  const start = serviceForEachTest();

  test('missed days are caught up, a holiday with only the families that trade on it', async () => {
    const stopped = await start({ at: at('04-30T10:00'), workers: false });
    await stopped.record(fill('A', 'HSIM6', 500), fill('A', 'CUSM6', 600));
    await stopped.record(fill('A', 'HSIM6', 1, { executedAt: at('04-30T20:00') }));
    stopped.jumpTo(at('05-05T09:00'));
    expect(await stopped.list('dayCloses', 'tradingDay pending')).toEqual(
      ['05-04', '05-01', '04-30'].map((day) => ({ tradingDay: `2026-${day}`, pending: true })),
    );
    const service = await start({ databaseUrl: stopped.databaseUrl, clock: stopped.clock });
    await closed(service, '05-04');
    expect(await reports(service)).toMatchObject([
      { tradingDay: '2026-05-04', state: 'DUE', lines: ['HSIM6 501 LEVEL CHANGED', 'CUSM6 600 LEVEL UNCHANGED'] },
      {
        tradingDay: '2026-05-01',
        dueAt: '2026-05-04T12:00:00.000+08:00',
        lines: ['CUSM6 600 LEVEL UNCHANGED'],
        gone: [],
      },
      { tradingDay: '2026-04-30', dueAt: '2026-05-04T12:00:00.000+08:00', state: 'OVERDUE' },
    ]);
    await eventually(async () =>
      expect(await notices(service)).toEqual(['REPORT_OVERDUE A 2026-04-30', 'REPORT_OVERDUE A 2026-05-01']),
    );

    // A late entry has only its own parties looked at again, and the others' reports stand.
    const earlierJobs = (await service.list('jobs', 'id', 'kind: "DAY_CLOSE"')).length;
    await service.record(fill('B', 'HSIM6', 700, { executedAt: at('04-30T11:00') }));
    await closed(service, '05-04');
    expect(await reports(service, 'party: "B"')).toMatchObject([
      { tradingDay: '2026-05-04', lines: ['HSIM6 700 LEVEL UNCHANGED'] },
      { tradingDay: '2026-04-30', lines: ['HSIM6 700 LEVEL NEW'] },
    ]);
    expect((await reports(service, 'party: "A"')).map(({ version }) => version)).toEqual([1, 1, 1]);
    const later = (await service.list('jobs', 'result', 'kind: "DAY_CLOSE"')).slice(0, -earlierJobs);
    expect(new Set(later.map(({ result }) => result.wholeBook))).toEqual(new Set([false]));
  });

  test('the 60% rule goes by when fills were executed, not by when they came', async () => {
    const service = await start();
    const small = ['OVER', 'EXACT', 'BUSTED', 'LATE', 'NIGHT', 'FILED'].map((account) => fill(account, 'MHIM6', 5));
    // 60% of 15,000 is 9,000, and five minis add 1.
    const roundTrip = (account: string, size: number, time?: string) =>
      [size, -size].map((quantity) => fill(account, 'HSIH6', quantity, time && { executedAt: at(time) }));
    await service.record(...small, ...roundTrip('OVER', 9000), ...roundTrip('EXACT', 8999));
    await service.record(fill('BUSTED', 'HSIH6', 9000, { id: 'SLIP' }));
    await service.change('fillBust(id: "SLIP")');
    service.jumpTo(at('03-11T09:00'));
    await service.record(...roundTrip('LATE', 9000, '03-10T15:00'), ...roundTrip('NIGHT', 9000, '03-10T20:00'));
    for (const [time, net] of [
      ['03-10T12:00', 9000],
      ['03-10T16:30', 0],
    ] as const) {
      await service.load('positions', `account,series,net\nFILED,MHIM6,5\nFILED,HSIH6,${net}`, { asAt: at(time) });
    }
    service.jumpTo(at('03-11T17:00'));

    const caught = async (day: string) =>
      Object.entries(await linesOf(service, day)).flatMap(([party, lines]) => lines.map((line) => `${party} ${line}`));
    await eventually(async () =>
      expect([await caught('03-10'), await caught('03-11')]).toEqual([
        ['FILED', 'LATE', 'OVER'].map((party) => `${party} MHIM6 5 SIXTY_PERCENT NEW`),
        ['NIGHT MHIM6 5 SIXTY_PERCENT NEW'],
      ]),
    );
  });

  test('a dry run stores nothing, and past the calendar a deadline names the missing year', async () => {
    const service = await start({ at: '2027-12-31T09:00:00+08:00' });
    await service.record(fill('A', 'HSIH8', 500, { executedAt: '2027-12-30T10:00:00+08:00' }));
    expect((await service.runJob('DAY_CLOSE', {}, true)).result).toMatchObject({
      tradingDay: '2027-12-30',
      versions: { first: [{ party: 'A', version: 1, new: 1, gone: 0 }] },
    });
    expect([await reports(service), await service.list('dayCloses', 'tradingDay')]).toEqual([[], []]);

    service.jumpTo('2027-12-31T12:31:00+08:00');
    await eventually(async () =>
      expect(await service.list('reports', 'state dueAt deadlineProblem')).toEqual([
        { state: 'DUE', dueAt: null, deadlineProblem: expect.stringContaining('no year 2028') },
      ]),
    );
  });
});
