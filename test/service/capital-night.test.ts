import { decimal } from '../../src/domain/decimal';
import { raiseExcesses } from '../../src/services/capital/night/raising';
import { startWorkers } from '../../src/services/jobs/dispatcher';
import { addFills } from '../../src/store/fills';
import { processors } from '../../workers';
import { capitalEvents, futuresFile, setCapital, settled } from '../support/capital';
import { fill } from '../support/client';
import { startService, type Service } from '../support/service';

let service: Service;
let workers: ReturnType<typeof startWorkers> | undefined;

const stopWorkers = async () => {
  await workers?.stop();
  workers = undefined;
};
const startAgain = () => (workers ??= startWorkers(service.app, processors));

/** It asks for the jobs, which is quicker than waiting for the schedule. */
async function catchUp() {
  startAgain();
  for (const kind of ['CAPITAL_MONITOR', 'CAPITAL_CLOSE', 'CAPITAL_MONITOR']) {
    if (await service.get('{ participants { upToDate } }').then(({ upToDate }) => upToDate)) return;
    expect(await service.runJob(kind)).toMatchObject({ state: 'SUCCEEDED' });
  }
  await settled(service);
}
const at = (day: number, time: string) => `2026-03-${day}T${time}+08:00`;
const trade = (quantity: number, executedAt: string, account = 'A', rest = {}) =>
  fill(account, 'HSIJ6', quantity, { executedAt, ...rest });

let breachesSeen = 0;

/** The T+1 breaches raised since the last call, each as its start, end, peak and causes. */
async function newBreaches() {
  await catchUp();
  const all = await service.list('breaches', 'kind openedAt closedAt peak cause { type } closingCause { type }');
  const night = all.filter(({ kind }) => kind === 'NIGHT_NET_MARGIN').reverse();
  const added = night.slice(breachesSeen);
  breachesSeen = night.length;
  return added.map(({ openedAt, closedAt, peak, cause, closingCause }) =>
    [openedAt.slice(8, 16), closedAt?.slice(8, 16), peak, cause.type, closingCause?.type].join(' ').trim(),
  );
}

// A future takes 100,000 of margin, and the T+1 limit is 3,000,000: 30 futures. Each test has nights of its own.
beforeAll(async () => {
  service = await startService({ at: at(10, '10:00:00'), workers: false });
  startAgain();
  await service.load('accounts', 'account,party,kind\nMM,FIRM,MARKET_MAKER\nOMNI,FIRM,OMNIBUS_CLIENT');
  await service.load('risk-parameters', futuresFile('2026-03-09'));
  await setCapital(service, 'liquidCapital: 1000000');
  await service.record(fill('STILL', 'HSIJ6', 15), fill('MM', 'HSIJ6', -5));
});
afterAll(stopWorkers);

test('an excess that comes and goes within one batch is raised once, with its fills and its peak', async () => {
  service.jumpTo(at(10, '20:10:00'));
  await catchUp();
  // The market maker's 5 and the clients' 15 go to 30, 31, 33, 31, 30, 32 and 20.
  const fills = [
    trade(10, at(10, '20:00:00')),
    trade(-1, at(10, '20:01:00'), 'MM'),
    trade(2, at(10, '20:02:00'), 'OMNI'),
    trade(-2, at(10, '20:03:00'), 'OMNI'),
    trade(1, at(10, '20:04:00'), 'MM'),
    trade(2, at(10, '20:04:00')),
    trade(-12, at(10, '20:04:00')),
  ];
  await service.record(...fills);
  expect(await newBreaches()).toEqual(['10T20:01 10T20:04 3300000 FILL FILL', '10T20:04 10T20:04 3200000 FILL FILL']);
  expect((await capitalEvents(service, /BREACH_(OPENED|CLOSED)/)).slice(0, 2)).toMatchObject([
    { type: 'BREACH_OPENED', status: 'BREACH', exposure: '3100000', cause: { reference: fills[1].id } },
    { type: 'BREACH_CLOSED', status: 'AT_LIMIT', exposure: '3000000', cause: { reference: fills[4].id } },
  ]);

  await service.record(trade(1, at(10, '19:00:00')), trade(-1, at(10, '19:01:00')));
  expect(await newBreaches()).toEqual([]);
});

test('an earlier excess that comes to light leaves a later breach open, and a bust can show one', async () => {
  service.jumpTo(at(10, '23:00:00'));
  const hedge = trade(-5, at(10, '21:00:00'));
  await service.record(hedge, trade(15, at(10, '21:01:00')), trade(-15, at(10, '21:02:00')));
  await service.record(trade(16, at(10, '22:00:00')));
  expect(await newBreaches()).toEqual(['10T22:00  3100000 FILL']);

  await service.change(`fillBust(id: "${hedge.id}")`);
  expect(await newBreaches()).toEqual(['10T21:01 10T21:02 3500000 FILL FILL']);
  expect((await capitalEvents(service, /CLOSED/)).at(-1)).toMatchObject({ status: 'BREACH' });
  await service.record(trade(-16, at(10, '22:30:00')));
  await catchUp();
  expect((await service.list('breaches', 'closedAt peak'))[1]).toEqual({
    closedAt: '2026-03-10T22:30:00.000+08:00',
    peak: '3600000',
  });
});

test('a fill that commits after a later one is not passed over', async () => {
  service.jumpTo(at(11, '01:00:00'));
  await catchUp();
  const { series } = await service.app.db.queryOne('select series from positions limit 1');
  const roundTrip = [trade(11, at(11, '00:10:00')), trade(-11, at(11, '00:11:00'))].map((request) => ({
    ...request,
    ...{ series, effect: 'OPEN', price: null, executedAt: new Date(request.executedAt), timeGiven: true },
    ...{ corrects: null, orderId: null, flags: [], recordedBy: 'test' },
  }));
  await service.app.db.transaction(async (tx) => {
    await addFills(tx, roundTrip, service.clock.now());
    await service.record(fill('A', 'HSIJ6', 1), fill('A', 'HSIJ6', -1));
    await catchUp();
  });
  await settled(service);
  expect(await newBreaches()).toEqual(['11T00:10 11T00:11 3100000 FILL FILL']);
});

test('with no worker, a query works out what it can and says that the rest is unknown', async () => {
  const standing = () =>
    service.get('{ participants { upToDate nodes { status upToDate usages { exposure status } } } }');
  service.jumpTo(at(11, '19:00:00'));
  await catchUp();
  await stopWorkers();
  const lists = ['breaches', 'breachEvents', 'remedialCases'];
  for (const list of lists) expect(await service.get(`{ ${list} { upToDate } }`)).toEqual({ upToDate: true });

  service.jumpTo(at(11, '20:00:00'));
  await service.record(fill('A', 'HSIJ6', 11));
  for (const list of lists) expect(await service.get(`{ ${list} { upToDate } }`)).toEqual({ upToDate: false });
  expect(
    await service.get(`{ breaches(open: true) { nodes { id } ... { ...Fresh } } }
      fragment Fresh on BreachConnection { fresh: upToDate }`),
  ).toEqual({ nodes: [], fresh: false });
  expect(await service.get('{ breaches(family: "HSI") { upToDate } }')).toEqual({ upToDate: true });
  expect(await standing()).toMatchObject({
    upToDate: false,
    nodes: [{ status: 'BREACH', upToDate: false, usages: [{}, {}, { exposure: '3100000', status: 'BREACH' }] }],
  });
  const [effect] = await service.get(`{ capitalWhatIf(input: {
    trades: [{ account: "MM", series: "HSIJ6", side: SELL, quantity: 1 }] }) { after { outlook { netMargin } } } }`);
  expect(effect.after.outlook.netMargin).toBe('3200000');

  service.jumpTo(at(11, '21:00:00'));
  await setCapital(service, 'liquidCapital: 1100000');
  expect((await standing()).nodes[0].status).toBe('WARNING');
  await service.record(...Array.from({ length: 300 }, (_, index) => fill(`N${index}`, 'HSIJ6', index % 2 ? 1 : -1)));
  expect((await standing()).nodes).toMatchObject([{ status: 'UNKNOWN', usages: [{}, {}, { exposure: null }] }]);
  expect(await service.get('{ remedialCases { upToDate nodes { id } } }')).toEqual({ upToDate: false, nodes: [] });
});

test('a list does not look at the monitor unless it is asked to', async () => {
  await service.app.db.transaction(async (tx) => {
    await tx.query('lock table capital_monitor');
    for (const list of ['breaches', 'breachEvents', 'remedialCases'])
      expect(await service.get(`{ ${list} { pageInfo { hasNextPage } } }`)).toEqual({
        pageInfo: { hasNextPage: false },
      });
  });
});

test('the judged usages are read once, however many participants are in excess', async () => {
  const usage = {
    kind: 'NIGHT_NET_MARGIN',
    status: 'BREACH',
    exposure: decimal(2),
    limit: decimal(1),
    headroom: decimal(-1),
  };
  const opening = { at: service.clock.now(), cause: { type: 'SESSION', reference: null, by: 'test' }, usage };
  const participants = ['A', 'FIRM', 'STILL'];
  await service.app.db.transaction(async (tx) => {
    tx.discard();
    const query = jest.spyOn(tx, 'query');
    const found = new Map(participants.map((code) => [code, [{ opening, peak: opening, closing: null }]]));
    expect(await raiseExcesses(tx, found as never)).toMatchObject(
      participants.map((party) => ({ type: 'BREACH_OPENED', party })),
    );
    expect(query.mock.calls.filter(([text]) => text.includes('from capital_usages'))).toHaveLength(1);
  });
});

test('the nights that passed with no worker are raised as they happened, under the capital of each moment', async () => {
  service.jumpTo(at(12, '02:00:00'));
  await service.record(fill('A', 'HSIJ6', 3));
  service.jumpTo(at(13, '10:00:00'));
  await service.record(fill('A', 'HSIJ6', -14));
  expect(await newBreaches()).toEqual([
    '11T20:00 11T21:00 3100000 FILL CAPITAL',
    '12T02:00 12T03:00 3400000 FILL SESSION',
    '12T17:15 13T03:00 3400000 SESSION SESSION',
  ]);
});

test("a night's fills that come next week are tested against that night's book, up to a position file", async () => {
  service.jumpTo(at(16, '10:00:00'));
  await catchUp();
  await service.load('positions', 'account,series,net\nA,HSIJ6,1', { asAt: at(13, '22:00:00') });
  await service.record(trade(14, at(13, '21:00:00')));
  expect(await newBreaches()).toEqual(['13T21:00 13T22:00 3400000 FILL SNAPSHOT']);
});

test('a late fill is followed into every close since, and not only the latest', async () => {
  await service.record(trade(20, at(11, '15:00:00'), 'LATE'), trade(-20, at(11, '17:00:00'), 'LATE'));
  await catchUp();
  const { closes } = await service.get('{ participant { closes { nodes { date netMargin } } } }');
  expect(closes.nodes).toContainEqual({ date: '2026-03-11', netMargin: '4000000' });
});

test('a name that stands for nothing is refused, and so is one out of sight, in the same words', async () => {
  const confined = await service.withKey('VIEWER', ['FIRM']);
  for (const query of [
    '{ participant(code: "?") { status } }',
    '{ remedialCases(participant: "?") { upToDate } }',
    '{ capitalEntries(participant: "?") { nodes { id } } }',
  ]) {
    await expect(service.get(query.replace('?', 'NOBODY'))).rejects.toThrow(/No party has the code ."NOBODY/);
    for (const code of ['NOBODY', 'STILL', 'DEFAULT']) {
      await expect(confined.get(query.replace('?', code))).rejects.toThrow(
        `in this key's sight has the code \\"${code}`,
      );
    }
  }
  for (const query of [
    '{ participant { accountMargins(account: "NONE") { nodes { netTreatment } } } }',
    '{ capitalWhatIf(input: { trades: [{ account: "NONE", series: "HSIJ6", side: BUY, quantity: 1 }] }) { upToDate } }',
  ]) {
    await expect(service.get(query)).rejects.toThrow(/No account has the code ."NONE/);
  }
});

test('a close that has not been worked out leaves the day limits unknown', async () => {
  await stopWorkers();
  service.jumpTo(at(16, '16:40:00'));
  expect((await service.get('{ participant { usages { exposure status } } }')).usages[1]).toEqual({
    exposure: '2100000',
    status: 'UNKNOWN',
  });
});
