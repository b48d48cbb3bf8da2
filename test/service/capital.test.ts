import { lockMonitor } from '../../src/store/capital/state';
import { capitalEvents, futuresFile, setCapital, settled } from '../support/capital';
import { fill } from '../support/client';
import { linearLosses, riskFile } from '../support/risk-file';
import { serviceForEachTest } from '../support/service';

const start = serviceForEachTest();

const ACCOUNTS = `account,party,kind
H1,FIRM,HOUSE
H2,FIRM,HOUSE
MM,FIRM,MARKET_MAKER
C1,ONE,INDIVIDUAL_CLIENT
C2,TWO,INDIVIDUAL_CLIENT
OMNI,THREE,OMNIBUS_CLIENT
SINK,FIRM,SINK`;

const driftOf = (accounts, participants) => ({
  accountDrift: { count: accounts.length, first: accounts },
  participantDrift: { count: participants.length, first: participants },
});

test('margin follows fills, accounts and capital, breaks down, and is mended if it drifts', async () => {
  const service = await start();
  await service.load('accounts', ACCOUNTS);
  await service.record(fill('H1', 'HSIJ6', 10), fill('H2', 'HSIJ6', -4));
  expect(await settled(service)).toMatchObject({ status: 'UNKNOWN', outlook: { grossMargin: null } });
  await service.runJob('CAPITAL_MONITOR');
  expect(await capitalEvents(service)).toEqual([]);
  expect(await service.app.db.query('select from position_marks')).toEqual([]);

  await service.load('risk-parameters', futuresFile('2026-03-09'));
  expect(await settled(service)).toMatchObject({ status: 'UNKNOWN', outlook: { grossMargin: '600000' } });
  await setCapital(service, 'liquidCapital: 1900000, reserveFundCash: 100000');
  await service.record(
    fill('MM', 'HSIJ6', -1),
    fill('C1', 'HSIJ6', 5),
    fill('C2', 'HSIM6', -5),
    fill('OMNI', 'HSIJ6', 3),
    fill('OMNI', 'HSIJ6', -2),
    fill('SINK', 'HSIJ6', 2),
    fill('SINK', 'HSIJ6', -1),
  );
  // Gross: house 6, MM 1, clients 5 + 5, omnibus 5, sink 3. Net: house 6, MM 1, sink 1, clients 1 and 5 spreads.
  const parts = 'total commodities { commodity scanRisk spreadCharge }';
  expect(await settled(service, `breakdown { net { ${parts} } clientPool { total } }`)).toMatchObject({
    status: 'WITHIN',
    usages: [{ exposure: '2500000', limit: '12000000' }, { exposure: '1000000', limit: '6000000' }, { applies: false }],
    breakdown: {
      net: { commodities: [{ commodity: 'HSI', scanRisk: '900000', spreadCharge: '100000' }] },
      clientPool: { total: '200000' },
    },
  });

  const page = (after = 'null') =>
    `accountMargins(first: 4, after: ${after}) { nodes { account { code } gross { total } } pageInfo { endCursor } }`;
  const first = (await settled(service, page())).accountMargins;
  const second = (await settled(service, page(`"${first.pageInfo.endCursor}"`))).accountMargins;
  expect([...first.nodes, ...second.nodes].map(({ account, gross }) => `${account.code} ${gross?.total}`)).toEqual([
    'C1 500000',
    'C2 500000',
    'OMNI 500000',
    'SINK 300000',
    'MM 100000',
    'H1 undefined',
    'H2 undefined',
  ]);

  const [effect] = await service.get(`{ capitalWhatIf(input: {
    trades: [{ account: "C2", series: "HSIM6", side: BUY, quantity: 5 }], capital: [{ liquidCapital: 300000 }]
  }) { before { outlook { netMargin } } after { status outlook { grossMargin netMargin additionalMargin } } } }`);
  expect(effect).toEqual({
    before: { outlook: { netMargin: '1000000' } },
    after: { status: 'WARNING', outlook: { grossMargin: '2000000', netMargin: '1400000', additionalMargin: '50000' } },
  });

  await service.change('accountSet(input: { code: "C2", party: "TWO", participant: "TWO" })');
  expect((await settled(service)).outlook).toMatchObject({ grossMargin: '2000000', netMargin: '1400000' });
  expect(await settled(service, '', 'TWO')).toMatchObject({ status: 'UNKNOWN', outlook: { netMargin: '500000' } });

  const confined = await service.withKey('VIEWER', ['TWO']);
  expect(await confined.list('participants', 'party { code } breakdown { net { total } }')).toEqual([
    { party: { code: 'TWO' }, breakdown: null },
  ]);
  expect(await confined.list('capitalEntries', 'id')).toEqual([]);
  const trade = '{ account: "C1", series: "HSIJ6", side: BUY, quantity: 1 }';
  await expect(confined.get(`{ capitalWhatIf(input: { trades: [${trade}] }) { upToDate } }`)).rejects.toThrow(
    /outside/,
  );

  // Two clients whose sides cancel still leave the series without a risk array.
  await service.record(fill('C1', 'HSIU6', 1), fill('OMNI', 'HSIU6', -1));
  expect(await settled(service, 'breakdown { net { missingSeries { name } } }')).toMatchObject({
    status: 'UNKNOWN',
    breakdown: { net: { missingSeries: [{ name: 'HSIU6' }] } },
  });
  await service.record(fill('C1', 'HSIU6', -1), fill('OMNI', 'HSIU6', 1, { effect: 'CLOSE' }));
  await Promise.all(Array.from({ length: 100 }, (_, index) => service.record(fill(`N${index % 10}`, 'HSIJ6', 1))));
  const followed = await settled(service);
  expect(followed.outlook).toMatchObject({ grossMargin: '12000000', netMargin: '11400000' });
  expect(followed.usages).toMatchObject([{ status: 'AT_LIMIT' }, { status: 'WARNING', headroom: '-5400000' }, {}]);
  expect(await capitalEvents(service, /PROJECTED|OPENED/)).toMatchObject([
    { type: 'BREACH_PROJECTED', kind: 'NET_MARGIN' },
  ]);
  expect((await service.runJob('MARGIN')).result).toEqual({ accounts: 17, ...driftOf([], []), events: 0 });

  for (const [damage, accounts, participants] of [
    ["update margin_accounts set held = held || '0' where account = 'MM'", ['MM'], []],
    ["update margin_accounts set account = 'GONE' where account = 'C1'", ['C1', 'GONE'], []],
    [`update margin_participants set margin = replace(margin, '"12000000"', '"1"')`, [], ['DEFAULT']],
    [`update margin_participants set book = replace(book, '"accounts":1}', '"accounts":2}')`, [], ['TWO']],
  ]) {
    await service.app.db.query(damage as string);
    expect((await service.runJob('MARGIN')).result).toMatchObject(driftOf(accounts, participants));
  }
  expect((await service.runJob('MARGIN')).result).toMatchObject(driftOf([], []));
  expect(await settled(service)).toEqual(followed);

  // It needs nothing of the monitor, and what that has yet to take up is no drift.
  await service.app.db.transaction(async (tx) => {
    await lockMonitor(tx);
    await service.record(fill('H1', 'HSIJ6', -1), fill('NEW', 'HSIJ6', 1));
    await service.change('accountSet(input: { code: "C2", party: "TWO", participant: "ONE" })');
    expect((await service.runJob('MARGIN')).result).toEqual({ accounts: 15, ...driftOf([], []), events: 0 });
  });
});

test('an apportionment counts by its cut-off, and not at all once it is rejected', async () => {
  const service = await start({ at: '2026-03-13T10:00:00+08:00', workers: false });
  const capital = async () => (await service.get('{ participant { terms { capital } } }')).terms.capital;
  await service.change('capitalSettingsSet(input: { apportionmentCutOff: "11:00" })');
  await setCapital(service, 'liquidCapital: 1000, reserveFundCash: 5, apportionedPercentage: 40');
  expect(await capital()).toBe('405');
  service.jumpTo('2026-03-13T11:00:00+08:00');
  const [late] = (await setCapital(service, 'apportionedAmount: 700')).entries;
  expect([late.effectiveFrom, await capital()]).toEqual(['2026-03-16', '405']);
  service.jumpTo('2026-03-16T09:15:00+08:00');
  expect(await capital()).toBe('705');
  await service.change(`apportionmentDecide(id: ${late.id}, decision: REJECTED)`);
  expect(await capital()).toBe('405');
  expect(await service.list('capitalEntries', 'value decision recordedBy', 'kind: APPORTIONED_AMOUNT')).toEqual([
    { value: '700', decision: 'REJECTED', recordedBy: expect.any(String) },
  ]);

  await setCapital(service, 'adjustedCapital: 2000, grossMultiple: 8');
  const limits = () => service.get('{ participant { terms { grossLimit netLimit } } }');
  expect((await limits()).terms).toEqual({ grossLimit: '6400', netLimit: '2400' });
  await setCapital(service, 'grossMultiple: null');
  expect((await limits()).terms.grossLimit).toBe('4800');

  for (const [figures, field] of [
    ['apportionedPercentage: 101', 'apportionedPercentage'],
    ['liquidCapital: 1, adjustedCapital: 1', 'adjustedCapital'],
    ['participant: "NOBODY", liquidCapital: 1', 'participant'],
    ['advanceDeposit: -1', 'advanceDeposit'],
  ]) {
    expect((await service.attempt(`capitalSet(input: { ${figures} })`)).errors).toMatchObject([
      { path: ['input', field] },
    ]);
  }
});

test('a refused or older risk file leaves the newest in force; rates and composite deltas are for the user to give', async () => {
  const service = await start();
  await service.record(fill('A', 'HSIJ6', 1));
  await service.load('risk-parameters', futuresFile('2026-03-09'));
  for (const [file, cause] of [
    [futuresFile('2026-03-11'), /line 1: .*future/],
    [futuresFile('2026-03-10', { clientLevel: true }), /line 1: .*client-level/],
    [futuresFile('2026-03-10').slice(0, -40), /line \d+: /],
  ] as const) {
    expect((await service.upload('risk-parameters', file, { date: '2026-03-11' })).error).toMatch(cause);
  }
  for (const older of [
    futuresFile('2026-03-06', { range: 10 }),
    futuresFile('2026-03-09', { range: 10, intraday: true }),
  ]) {
    expect(await service.load('risk-parameters', older)).toMatchObject({ inForce: false });
  }
  expect((await settled(service)).outlook.netMargin).toBe('100000');

  const series = [
    { name: 'HSIJ6', losses: linearLosses(900) },
    { name: 'HSI26000D6', losses: linearLosses(300), delta: '0.4' },
  ];
  const inDollars = riskFile({ date: '2026-03-10', commodities: [{ code: 'HSI', currency: 'USD', series }] });
  expect(await service.load('risk-parameters', inDollars)).toMatchObject({ inForce: true, intraday: true });
  expect((await settled(service)).outlook.netMargin).toBeNull();
  await service.change('exchangeRateSet(input: { currency: "USD", rate: "7.8" })');
  expect((await settled(service)).outlook.netMargin).toBe('7020');

  await service.record(fill('A', 'HSI26000D6', 10));
  expect(await service.usages()).toMatchObject([{ exposure: null }]);
  expect((await service.runJob('COMPOSITE_DELTAS')).result).toMatchObject({ deltas: 1 });
  expect(await service.usages()).toMatchObject([{ exposure: '5' }]);
});
