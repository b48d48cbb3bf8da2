import fc from 'fast-check';
import { SYSTEM } from '../../src/domain/access';
import { decimal } from '../../src/domain/decimal';
import { exchangeVerdict } from '../../src/services/market/verdict';
import { eventually } from '../support/eventually';
import { startService, type Service } from '../support/service';

const POST =
  'mutation($trades: [MarketTradeInput!]!) { marketTradesRecord(trades: $trades) { results { outcome counts message } } }';
const EVENT = 'cursor type at status band { reference } coolingOff { source }';

let service: Service;
beforeAll(async () => {
  service = await startService({ at: '2026-03-10T09:00:00+08:00' });
});

const spell = ({ type, at, status, band }) => [type, at.slice(11, 19), status, band?.reference].join(' ').trim();

/** One contract's made-up day. Each test has its own, so that they can share a service. */
function dayOf(series: string, date = '2026-03-10') {
  const at = (time: string) => `${date}T${time}+08:00`;
  const day = {
    at,
    trade: (time, price, rest = {}) => ({
      id: `${time} ${price}`,
      series,
      price: String(price),
      executedAt: at(time),
      ...rest,
    }),
    send: async (trades, client = service) => (await client.get(POST, { trades })).results,
    /** Prices by their time. */
    post: (prices, client?) =>
      day.send(
        Object.entries(prices).map(([time, price]) => day.trade(time, price)),
        client,
      ),
    notice: (time, terms) =>
      service.attempt(`coolingOffRecord(input: { series: "${series}", start: "${at(time)}", ${terms} })`),
    async state(time, client = service) {
      const [{ status, band }] = await client.list(
        'volatilityStates',
        'status band { reference lower upper }',
        `series: "${series}", at: "${at(time)}"`,
      );
      return [status, ...Object.values(band ?? {})].join(' ');
    },
    events: async () => (await service.list('volatilityEvents', EVENT, `series: "${series}"`)).map(spell),
    async verdict(time, side, price) {
      service.jumpTo(at(time));
      const view = await service.app.book.view(SYSTEM);
      const order = { series: view.regime.profileOfName(series).key, side, price: decimal(price) };
      const { reasons, unchecked } = await exchangeVerdict(service.app, view, order);
      return [
        ...reasons.map(({ code, nearestPrice }) => `${code} ${nearestPrice?.toFixed() ?? null}`),
        ...unchecked.map(({ check }) => `${check}?`),
      ];
    },
  };
  return day;
}

describe('volatility control', () => {
  beforeEach(() => service.jumpTo('2026-03-10T16:40:00+08:00'));

  test('the reference is the last trade five minutes earlier, or else the first, and only within the hours', async () => {
    const day = dayOf('HSIH6');
    await day.post({ '09:27': 5321, '09:28': 6000, '09:29': 5400 });
    expect(await day.state('09:29:59')).toBe('NOT_MONITORED');
    expect(await day.state('09:30')).toBe('MONITORING 5321 5055 5587');
    expect(await day.state('09:33:59')).toBe('MONITORING 6000 5700 6300');
    expect(await day.state('09:34')).toBe('MONITORING 5400 5130 5670');
    expect(await day.state('13:15')).toBe('AWAITING_TRADE');
    expect(await day.state('16:10')).toBe('NOT_MONITORED');
    expect(await day.events()).toEqual([]);
  });

  test('triggers repeat, and a cooling-off with no trade waits for one', async () => {
    const day = dayOf('HSIJ6');
    const results = await day.post({
      '09:30': 1000,
      '09:39': 1050,
      '09:40': 1051,
      '09:41': 1060,
      '09:42': 1040,
      '09:45': 1103,
      '09:55': 1300,
      '09:56': 1310,
    });
    expect(results.map(({ counts }) => counts)).toEqual([true, true, false, false, true, false, true, true]);
    expect(await day.events()).toEqual([
      'TRIGGERED 09:40:00 COOLING_OFF 1000',
      'RESUMED 09:45:00 COOLING_OFF 1050',
      'TRIGGERED 09:45:00 COOLING_OFF 1050',
      'RESUMED 09:50:00 AWAITING_TRADE',
      'MONITORING_RESUMED 09:55:00 MONITORING 1300',
    ]);
    expect(await day.state('09:57')).toBe('MONITORING 1300 1235 1365');
  });

  test('before 12 April 2021 a session has one trigger, and from then any number', async () => {
    const prices = { '09:30': 1000, '10:00': 1100, '10:01': 1000, '11:00': 1200, '13:00': 1200, '14:00': 1300 };
    const [before, after] = [dayOf('HSIJ1', '2021-04-09'), dayOf('HSIJ1', '2021-04-12')];
    await Promise.all([before.post(prices), after.post(prices)]);
    expect(await before.state('11:01')).toBe('TRIGGER_USED');
    expect(await before.state('14:01')).toBe('COOLING_OFF 1200 1140 1260');
    expect(await after.state('11:01')).toBe('COOLING_OFF 1000 950 1050');
  });

  test('a cooling-off ends with the session, and a half day is monitored to 12:10', async () => {
    const [full, half] = [dayOf('MHIH6'), dayOf('MHIZ5', '2025-12-24')];
    await full.post({ '11:00': 1000, '11:58': 900 });
    expect(await full.events()).toEqual(['TRIGGERED 11:58:00 COOLING_OFF 1000', 'RESUMED 12:00:00 NOT_MONITORED']);
    await half.post({ '11:00': 1000 });
    expect([await half.state('12:09'), await half.state('12:10')]).toEqual([
      'MONITORING 1000 950 1050',
      'NOT_MONITORED',
    ]);
  });

  test('excluded, repeated and bad trades change nothing', async () => {
    const { trade, send, state } = dayOf('MHIJ6');
    const first = trade('10:00', 1000);
    const excluded = ['BLOCK', 'TAILOR_MADE', 'COMBINATION_AGAINST_COMBINATION'].map((type) =>
      trade('10:01', 2000, { id: type, type }),
    );
    const bad = [
      trade('10:02', 0),
      trade('10:02', 1000.5),
      trade('12:15', 1000),
      trade('20:00', 1000),
      { ...first, series: 'ZZZH6' },
    ];
    const results = await send([first, first, { ...first, price: '1' }, ...excluded, ...bad]);
    expect(results.map(({ outcome }) => outcome)).toEqual([
      'RECORDED',
      'DUPLICATE',
      'CONFLICT',
      ...excluded.map(() => 'RECORDED'),
      ...bad.map(() => 'INVALID'),
    ]);
    expect(await send([first])).toEqual([{ outcome: 'DUPLICATE', counts: true, message: null }]);
    expect(await state('10:07')).toBe('MONITORING 1000 950 1050');
  });

  test('a late trade withdraws a trigger that it shows to be false', async () => {
    const day = dayOf('HHIH6');
    await day.post({ '09:30': 1000, '10:00': 1060 });
    await day.post({ '09:50': 1040 });
    expect((await day.events()).map((event) => event.split(' ')[0])).toEqual(['TRIGGERED', 'RESUMED', 'WITHDRAWN']);
    expect(await day.state('10:01')).toBe('MONITORING 1040 988 1092');
  });

  test("the exchange's notice replaces an inferred cooling-off, and no trade undoes it", async () => {
    const day = dayOf('HHIJ6');
    await day.post({ '09:30': 1000, '10:00': 1060 });
    for (let time = 0; time < 2; time += 1)
      expect((await day.notice('10:00:02', 'reference: 1002')).errors).toEqual([]);
    await day.post({ '09:50': 1040 });
    expect(await day.state('10:05:01')).toBe('COOLING_OFF 1002 952 1052');
    expect((await day.events()).map((event) => event.split(' ')[0])).toEqual(['TRIGGERED', 'RESUMED', 'REVISED']);
    expect((await day.notice('11:00', 'reference: 1000, upper: 999')).errors[0].path).toEqual(['input', 'reference']);
  });

  test('trades posted one by one in any order give the states of the same trades posted together in time', async () => {
    const moves = fc.uniqueArray(fc.tuple(fc.integer({ min: 28, max: 54 }), fc.integer({ min: 950, max: 1050 })), {
      selector: ([minute]) => minute,
      minLength: 12,
      maxLength: 12,
    });
    for (const [index, trades] of fc.sample(moves, { numRuns: 5, seed: 1 }).entries()) {
      const [scattered, ordered] = ['MCHG6', 'MCHH6'].map((series) => dayOf(series, `2026-02-0${index + 2}`));
      for (const [minute, price] of trades) await scattered.post({ [`09:${minute}`]: price });
      await ordered.post(
        Object.fromEntries(trades.toSorted(([a], [b]) => a - b).map(([minute, price]) => [`09:${minute}`, price])),
      );
      const states = (day) => Promise.all([33, 37, 41, 45, 49, 53, 57].map((minute) => day.state(`09:${minute}:30`)));
      expect(await states(scattered)).toEqual(await states(ordered));
    }
    expect((await dayOf('MCHH6').events()).length).toBeGreaterThan(5);
  });

  test('another process pushes the trigger, then the resumption with no further trade, and a cursor resumes', async () => {
    const day = dayOf('HTIH6');
    service.jumpTo(day.at('14:00'));
    const other = await startService({ databaseUrl: service.databaseUrl, clock: service.clock, workers: false });
    const follow = (client, after) =>
      client.subscribe(`subscription { volatilityEvents(after: "${after}", series: "HTIH6") { ${EVENT} } }`);
    const live = follow(other, await other.get('{ lastVolatilityCursor }'));
    await day.post({ '13:50': 5321, '14:00': 5588 });
    await eventually(() => expect(live.received.map(spell)).toEqual(['TRIGGERED 14:00:00 COOLING_OFF 5321']));
    expect(await day.state('14:01', other)).toBe('COOLING_OFF 5321 5055 5587');
    service.jumpTo(day.at('14:05'));
    await eventually(() => expect(live.received.map(spell)[1]).toBe('RESUMED 14:05:00 AWAITING_TRADE'));
    await live.close();
    await day.post({ '14:05': 5600 }, other);
    await other.stop();

    const resumed = follow(service, live.received[1].cursor);
    await eventually(() =>
      expect(resumed.received.map(spell)).toEqual(['MONITORING_RESUMED 14:05:00 MONITORING 5600']),
    );
    await resumed.close();
  });

  test('a feed that says nothing for a minute of day trading is flagged, until a trade or a heartbeat', async () => {
    const [busy, quiet] = ['HSIH6', 'HTIJ6'].map((series) => dayOf(series, '2026-03-09'));
    const stale = (...times: string[]) =>
      Promise.all(
        times.map(async (time) => {
          const [state] = await service.list(
            'volatilityStates',
            'feedIsStale',
            `series: "HTIJ6", at: "${quiet.at(time)}"`,
          );
          return state.feedIsStale;
        }),
      );
    expect(await stale('09:15:59', '09:16')).toEqual([false, true]);
    await busy.post({ '10:00': 1000 });
    expect(await stale('10:01', '10:01:01', '12:30')).toEqual([false, true, true]);
    await busy.post({ '11:59:30': 1000, '18:00': 1000 });
    expect(await stale('12:30', '13:00:59', '13:01', '20:00')).toEqual([false, false, true, true]);
    service.jumpTo(busy.at('16:29:05'));
    await busy.send([]);
    expect(await stale('20:00')).toEqual([false]);
  });

  test("a day's trades go 30 days after the last was posted, and nothing is then judged without them", async () => {
    const [old, kept] = ['2026-03-05', '2026-03-06'].map((date) => dayOf('HSIH6', date));
    for (const day of [old, kept]) await day.post({ '09:30': 1000, '10:00': 1060 });
    await service.app.db.query(
      `update market_days set last_posted_at = last_posted_at - ($1::date - business_date) * interval '1 day'
       where business_date in ('2026-03-05', '2026-03-06')`,
      ['2026-04-04'],
    );
    const days =
      "select distinct business_date as date from market_trades where business_date in ('2026-03-05', '2026-03-06')";
    await eventually(async () => expect(await service.app.db.query(days)).toEqual([{ date: '2026-03-06' }]));
    expect(await kept.state('10:01')).toBe('COOLING_OFF 1000 950 1050');
    await expect(old.state('10:01')).rejects.toThrow('2026-03-05 are no longer kept');
    expect(await old.post({ '09:50': 1040 })).toMatchObject([{ outcome: 'INVALID' }]);
    expect((await old.notice('11:00', 'reference: 1000')).errors).toMatchObject([{ path: ['input', 'start'] }]);
    expect((await old.events()).filter((event) => event.startsWith('TRIGGERED'))).toHaveLength(2);
  });

  test.each([
    ['volatilityStates', 'series: "HSIZ6"', 'does not cover HSIZ6'],
    ['volatilityStates', 'series: "HSJH6"', 'HSJ futures are not known'],
    ['volatilityStates', 'series: "HTIJ1", at: "2021-04-09T10:00:00+08:00"', 'does not cover HTIJ1'],
    ['volatilityEvents', 'series: "HSJH6"', 'never covers HSJH6'],
    ['volatilityEvents', 'series: "HSI26000C6"', 'never covers HSI26000C6'],
    ['securities', 'stockCode: "2"', '00002'],
  ])('%s(%s) is refused', async (list, filter, cause) => {
    await expect(service.list(list, '__typename', filter)).rejects.toThrow(cause);
  });

  test('a confined key may read market data, but only a whole-book feed may post it', async () => {
    await service.load('parties', 'party\nFUND');
    const day = dayOf('MCHJ6');
    const [confined, viewer, feed] = [
      await service.withKey('FEED', ['FUND']),
      await service.withKey('VIEWER'),
      await service.withKey('FEED'),
    ];
    await expect(day.post({ '10:00': 1000 }, confined)).rejects.toThrow('concerns the whole book');
    await expect(day.post({ '10:00': 1000 }, viewer)).rejects.toThrow('needs the role FEED');
    await day.post({ '10:00': 1000 }, feed);
    expect(await day.state('10:01', confined)).toBe('MONITORING 1000 950 1050');
    expect(await confined.list('volatilityStates', 'status')).toHaveLength(10);
  });
});

describe("the exchange's verdict", () => {
  const day = dayOf('HTIJ6');

  test('a random cut-off is uncertain until its state message comes', async () => {
    const phase = (time) =>
      service.get(`{ marketState(series: "HTIJ6", at: "${day.at(time)}") { phase allowedActions } }`);
    const message = (time) =>
      service.attempt(
        `marketStateRecord(input: { series: "HTIH6", phase: PRE_OPEN_ALLOCATION, at: "${day.at(time)}" })`,
      );
    expect(await day.verdict('09:00', 'BUY', 1000)).toEqual([]);
    expect(await phase('09:09:10')).toEqual({ phase: 'UNCERTAIN', allowedActions: ['ENTER_AUCTION'] });
    expect(await day.verdict('09:09:01', 'BUY', 1000)).toEqual(['PHASE?']);
    expect((await message('09:08')).errors[0].message).toContain('This cut-off falls from');
    expect((await message('09:09:20')).errors).toEqual([]);
    expect([(await phase('09:09:19')).phase, (await phase('09:09:20')).phase]).toEqual([
      'PRE_OPENING',
      'PRE_OPEN_ALLOCATION',
    ]);
    expect(await day.verdict('09:09:20', 'BUY', 1000)).toEqual(['PHASE_FORBIDS null']);
  });

  test('a cooling-off refuses buys above the band and sells below it', async () => {
    expect(await day.verdict('10:00', 'BUY', '1000.5')).toEqual(['OFF_TICK 1000', 'COOLING_OFF_BAND?']);
    await day.post({ '09:50': 5321, '10:00': 5054 });
    expect(await day.verdict('10:01', 'BUY', 5587)).toEqual([]);
    expect(await day.verdict('10:01', 'BUY', '5600.5')).toEqual(['OFF_TICK 5587', 'OUTSIDE_COOLING_OFF_BAND 5587']);
    expect(await day.verdict('10:01', 'SELL', 5054)).toEqual(['OUTSIDE_COOLING_OFF_BAND 5055']);
    expect(await day.verdict('10:01', 'BUY', 5000)).toEqual([]);
    service.jumpTo(day.at('10:05'));
    await day.send([]);
    expect(await day.verdict('10:05', 'BUY', 5600)).toEqual([]);
  });

  test("at night a price must be within 5% of the day's last trade", async () => {
    const far = dayOf('HSIZ6');
    expect(await far.verdict('20:00', 'BUY', 1)).toEqual(['NIGHT_LIMIT?']);
    await far.post({ '10:00': 19_000, '16:29': 20_010, '18:00': 21_000 });
    expect(await far.verdict('20:00', 'BUY', 21_010)).toEqual([]);
    expect(await far.verdict('20:00', 'BUY', 21_011)).toEqual(['OUTSIDE_NIGHT_LIMIT 21010']);
    expect(await far.verdict('20:00', 'SELL', 19_009)).toEqual(['OUTSIDE_NIGHT_LIMIT 19010']);
    expect(await dayOf('HSI26000L6').verdict('20:00', 'BUY', 1)).toEqual([]);
  });

  test('with the feed stopped, neither band is taken as checked', async () => {
    const next = dayOf('HSIH6', '2026-03-04');
    await next.post({ '10:00': 1000 });
    expect(await next.verdict('10:00:05', 'BUY', 1000)).toEqual([]);
    expect(await next.verdict('10:02', 'BUY', 1000)).toEqual(['COOLING_OFF_BAND?']);
    expect(await next.verdict('20:00', 'BUY', 2000)).toEqual(['NIGHT_LIMIT?']);
  });

  test('nothing is checked of an unknown root, and a price must be positive', async () => {
    expect(await dayOf('ZZZH6').verdict('20:00', 'BUY', 1)).toEqual([
      'PHASE?',
      'TICK?',
      'COOLING_OFF_BAND?',
      'NIGHT_LIMIT?',
    ]);
    await expect(day.verdict('20:00', 'BUY', 0)).rejects.toMatchObject({ path: ['price'] });
  });
});
