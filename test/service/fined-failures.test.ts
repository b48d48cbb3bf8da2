import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { serviceForEachTest } from '../support/service';

// Three failures that the SFC has fined, replayed in 2019 under the same limits. The holdings are made up.

const start = serviceForEachTest();
const BREACH = 'breach { date at cause exposure limit unwind unwindBy }';
const ofType = (events, type: string) => events.filter((event) => event.type === type);

test('2013: stock options stay above 50,000 after an approval has lapsed', async () => {
  const service = await start({ at: '2019-03-01T10:00:00+08:00' });
  const { received, close } = service.follow();
  await service.load('classes', 'code,kind,stock_code,contract_size,position_limit\nTCH,OPTIONS,700,100,50000');
  await service.load('accounts', 'account,party,kind\nHOUSE,BANK,HOUSE');
  const { approval } = await service.change(
    'approvalRecord(input: { party: "BANK", family: "TCH-OPTIONS", limit: 80000, effectiveUntil: "2019-03-20", reference: "MADE-UP-1" })',
    'approval { id }',
  );
  await service.record(fill('HOUSE', 'TCH350.00F9', 58_000));

  const [bullish] = (await service.list('limitUsages', 'kind status approval { effectiveUntil }')).reverse();
  expect(bullish).toEqual({ kind: 'BULLISH_CONTRACTS', status: 'WITHIN', approval: { effectiveUntil: '2019-03-20' } });
  expect(await service.list('limitProjections', BREACH, 'party: "BANK"')).toMatchObject([
    { breach: null },
    { breach: { date: '2019-03-21', cause: 'APPROVAL_END', limit: '50000', unwind: '8000', unwindBy: '2019-03-20' } },
  ]);

  // The 6th is ten business days before the 20th.
  service.jumpTo('2019-03-05T10:00:00+08:00');
  expect((await service.runJob('APPROVAL_NOTICE')).result).toEqual({ events: 0 });
  expect(ofType(await service.limitEvents(), 'APPROVAL_ENDING')).toEqual([]);
  service.jumpTo('2019-03-06T10:00:00+08:00');
  await eventually(() => expect(ofType(received, 'APPROVAL_ENDING')).toHaveLength(1));
  service.jumpTo('2019-03-20T10:00:00+08:00');
  await service.runJob('APPROVAL_NOTICE');

  service.jumpTo('2019-03-21T09:00:00+08:00');
  await eventually(() =>
    expect(ofType(received, 'BREACH_OPENED')).toMatchObject([
      {
        at: '2019-03-21T03:00:00.000+08:00',
        exposure: '58000',
        limit: '50000',
        cause: { type: 'APPROVAL', reference: approval.id },
        message: expect.stringContaining('the approval MADE-UP-1 no longer applies'),
      },
    ]),
  );
  expect(ofType(received, 'APPROVAL_ENDING')).toMatchObject([{ details: { effectiveUntil: '2019-03-20' } }]);
  await close();

  // A renewal that comes late ends the breach, and erases none of it.
  service.jumpTo('2019-03-25T10:00:00+08:00');
  await service.change(
    'approvalRecord(input: { party: "BANK", family: "TCH-OPTIONS", limit: 80000, effectiveFrom: "2019-03-21", effectiveUntil: "2019-12-31", reference: "MADE-UP-2" })',
  );
  service.jumpTo('2019-03-27T10:00:00+08:00');
  const opening = { cause: { type: 'APPROVAL', reference: approval.id } };
  expect(
    await service.list('breachDays', 'date end { status } opening { cause { type reference } }', 'from: "2019-03-01"'),
  ).toEqual([
    { date: '2019-03-21', end: { status: 'BREACH' }, opening },
    { date: '2019-03-22', end: { status: 'BREACH' }, opening },
    { date: '2019-03-25', end: { status: 'WITHIN' }, opening },
  ]);
  expect(await service.list('limitUsagesAsAt', 'limit', 'at: "2019-03-22T12:00:00+08:00", status: BREACH')).toEqual([
    { limit: '50000' },
  ]);
});

test('2015: HSCEI delta jumps to 14,181 against 12,000 when a short futures position expires', async () => {
  const service = await start({ at: '2019-03-18T10:00:00+08:00' });
  await service.load('accounts', 'account,party,kind\nHOUSE,BANK,HOUSE');
  await service.load('deltas', 'series,delta\nHHI11000F9,0.5');
  await service.record(
    fill('HOUSE', 'HHIH9', -5000),
    fill('HOUSE', 'HHIM9', 10_181),
    fill('HOUSE', 'HHI11000F9', 8000),
  );
  expect(await service.usages()).toMatchObject([{ exposure: '9181', status: 'WITHIN' }]);

  const breach = { date: '2019-03-28', cause: 'EXPIRY', exposure: '14181', limit: '12000', unwind: '2181' };
  const [projected] = await service.list(
    'limitProjections',
    `${BREACH} days { date end { exposure } }`,
    'party: "BANK", days: 9',
  );
  expect(projected.breach).toMatchObject(breach);
  expect(projected.days.map(({ end }) => end.exposure)).toEqual([...Array(8).fill('9181'), '14181', '14181']);

  // No one asks: the next morning's job finds it.
  service.jumpTo('2019-03-19T08:30:00+08:00');
  await eventually(async () =>
    expect(await service.limitEvents()).toMatchObject([
      { type: 'BREACH_PROJECTED', details: { date: '2019-03-28', unwind: '2181' } },
    ]),
  );
  expect(await service.list('projectedBreaches', 'date cause exposure limit unwind')).toEqual([breach]);

  service.jumpTo('2019-03-28T16:10:00+08:00');
  await service.runJob('PROJECTION');
  expect(await service.limitEvents()).toMatchObject([
    { type: 'BREACH_PROJECTED' },
    { type: 'BREACH_OPENED', at: projected.breach.at, exposure: '14181', cause: { type: 'EXPIRY' } },
  ]);
  expect(await service.list('projectedBreaches', 'date')).toEqual([]);
});

test('2016: HSCEI is over on 18 days, in a house account that no one watched', async () => {
  const service = await start({ at: '2019-09-02T10:00:00+08:00' });
  await service.load('accounts', 'account,party,kind\nWATCHED,BANK,HOUSE');
  const trade = (account: string, at: string, quantity: number) =>
    fill(account, 'HHIZ9', quantity, { executedAt: `2019-${at}:00+08:00` });
  await service.record(
    trade('WATCHED', '03-01T10:00', 4000),
    trade('FORGOTTEN', '03-01T11:00', 8000),
    ...[trade('FORGOTTEN', '03-04T10:00', 500), trade('FORGOTTEN', '03-15T15:00', -500)],
    ...[trade('FORGOTTEN', '04-02T10:00', 1), trade('FORGOTTEN', '04-11T09:30', -1)],
    ...[trade('FORGOTTEN', '05-07T10:00', 4300), trade('FORGOTTEN', '05-07T10:05', -4300)],
  );
  const daysOver = async () =>
    (await service.list('breachDays', 'date party { code }', 'from: "2019-01-01"')).map(
      ({ party, date }) => `${party.code} ${date.slice(5)}`,
    );
  expect(await service.usages('party: "FORGOTTEN"')).toMatchObject([
    { exposure: '8000', flags: ['UNASSIGNED_ACCOUNT'] },
  ]);
  expect(await daysOver()).toEqual(['FORGOTTEN 05-07']);

  await service.load('accounts', 'account,party,kind\nFORGOTTEN,BANK,HOUSE');
  const march = ['04', '05', '06', '07', '08', '11', '12', '13', '14', '15'].map((day) => `BANK 03-${day}`);
  // 5 April was a holiday.
  const april = ['02', '03', '04', '08', '09', '10', '11'].map((day) => `BANK 04-${day}`);
  expect(await daysOver()).toEqual([...march, ...april, 'BANK 05-07']);
});
