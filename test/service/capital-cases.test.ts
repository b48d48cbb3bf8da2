import { Redis } from 'ioredis';
import { capitalEvents, casesOf, futuresFile, setCapital, settled } from '../support/capital';
import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { atEnd, serviceForEachTest } from '../support/service';

const start = serviceForEachTest();

/** Capital of 100m, against a gross margin of 680m and a net margin of 340m, on the Friday before Easter week. */
async function overLimits() {
  const service = await start({ at: '2026-03-27T10:00:00+08:00' });
  await service.load('risk-parameters', futuresFile('2026-03-26'));
  await setCapital(service, 'liquidCapital: 100000000');
  await service.record(fill('A', 'HSIJ6', 5100), fill('B', 'HSIJ6', -1700));
  return service;
}

test('an excess runs from a warning, through a case and the night, to its deadline after Easter', async () => {
  const service = await overLimits();
  await setCapital(service, 'advanceDeposit: 10000000');
  expect((await settled(service)).status).toBe('WARNING');

  service.jumpTo('2026-03-27T16:40:00+08:00');
  const amounts = { grossExcess: '80000000', netExcess: '40000000', additionalMargin: '20000000' };
  expect(await casesOf(service)).toMatchObject([
    { ...amounts, state: 'IMMEDIATE', provisional: true, capitalToCure: '13333333.34', graceEndsOn: '2026-04-15' },
  ]);
  await setCapital(service, 'additionalMarginPaid: 20000000');
  expect(await casesOf(service)).toMatchObject([{ state: 'IN_GRACE', deadline: '2026-04-15T16:30:00.000+08:00' }]);

  service.jumpTo('2026-03-27T20:00:00+08:00');
  await service.record(fill('A', 'HSIJ6', 800));
  expect((await settled(service)).usages[2]).toMatchObject({
    applies: true,
    exposure: '300000000',
    status: 'AT_LIMIT',
  });
  await service.record(fill('A', 'HSIJ6', 1));
  await service.load('risk-parameters', futuresFile('2026-03-27'));
  expect(await casesOf(service)).toMatchObject([{ ...amounts, state: 'IN_GRACE', provisional: false }]);
  expect(await service.list('breaches', 'kind family { code } peak', 'open: true')).toEqual([
    { kind: 'NIGHT_NET_MARGIN', family: null, peak: '300100000' },
    { kind: 'NET_MARGIN', family: null, peak: '420100000' },
    { kind: 'GROSS_MARGIN', family: null, peak: '760100000' },
  ]);
  await service.record(fill('A', 'HSIJ6', -801));

  await service.change('ruleFileSet(name: "closure", content: "calendar: { days: { 2026-04-09: weather_closed } }")');
  expect(await casesOf(service)).toMatchObject([{ deadline: '2026-04-16T16:30:00.000+08:00' }]);
  service.jumpTo('2026-04-15T17:00:00+08:00');
  expect(await casesOf(service)).toMatchObject([{ state: 'IN_GRACE', foundOn: '2026-03-27' }]);
  expect(await capitalEvents(service, /REMINDER/)).toHaveLength(1);
  await service.stop();

  const restarted = await start({ at: '2026-04-16T16:45:00+08:00', databaseUrl: service.databaseUrl });
  const [overdue] = await casesOf(restarted);
  expect(overdue).toMatchObject({ state: 'OVERDUE', summary: expect.stringMatching(/80,000,000 over.*closed out/) });
  await restarted.runJob('REMEDIAL_DEADLINE');
  expect(await capitalEvents(restarted, /OVERDUE|CASE_OPENED/)).toHaveLength(2);

  const extend = (until: string) =>
    restarted.attempt(
      `remedialCaseExtend(input: { id: "${overdue.id}", until: "${until}" })`,
      'remedialCase { state }',
    );
  expect((await extend('2026-04-18')).errors).toMatchObject([{ path: ['input', 'until'] }]);
  expect((await extend('2026-04-17')).remedialCase).toEqual({ state: 'EXTENDED' });

  // Nothing but the alarm's row calls for this reminder.
  restarted.jumpTo('2026-04-17T08:00:00+08:00');
  await settled(restarted);
  restarted.jumpTo('2026-04-17T09:00:00+08:00');
  await eventually(async () => expect(await capitalEvents(restarted, /REMINDER/)).toHaveLength(2));

  await setCapital(restarted, 'liquidCapital: "113333333.34"');
  expect(await casesOf(restarted)).toMatchObject([{ id: overdue.id, state: 'CURED' }]);
  expect(await restarted.list('breaches', 'kind', 'open: true')).toEqual([]);
});

const { TEST_REDIS_URL } = process.env;

(TEST_REDIS_URL ? test : test.skip)('a reminder and a deadline each come once after Redis is emptied', async () => {
  const service = await overLimits();
  service.jumpTo('2026-03-27T16:40:00+08:00');
  expect(await casesOf(service)).toMatchObject([{ state: 'IMMEDIATE', deadline: '2026-03-30T16:30:00.000+08:00' }]);

  const redis = new Redis(TEST_REDIS_URL!);
  atEnd(async () => redis.disconnect());
  const empty = async () => redis.del(await redis.keys(`${service.app.backends.namespace}:*`));
  expect(await empty()).toBeGreaterThan(0);

  service.jumpTo('2026-03-30T08:00:00+08:00');
  await settled(service);
  service.jumpTo('2026-03-30T09:00:00+08:00');
  await eventually(async () => expect(await capitalEvents(service, /REMINDER/)).toHaveLength(1));
  expect(await empty()).toBeGreaterThan(0);

  service.jumpTo('2026-03-30T16:40:00+08:00');
  await eventually(async () => expect(await casesOf(service)).toMatchObject([{ state: 'OVERDUE' }]));
  expect(await capitalEvents(service, /OVERDUE/)).toHaveLength(1);
});

test("a close is worked out again for the day's own file, a late fill and the clearing house's figures", async () => {
  const service = await overLimits();
  service.jumpTo('2026-03-27T16:40:00+08:00');
  const [{ id }] = await casesOf(service);

  await service.load('risk-parameters', futuresFile('2026-03-27', { range: 50_000 }));
  expect(await casesOf(service)).toMatchObject([{ id, state: 'CURED' }]);

  await service.record(fill('A', 'HSIJ6', 3000, { executedAt: '2026-03-27T15:00:00+08:00' }));
  expect(await casesOf(service)).toMatchObject([{ id, state: 'IMMEDIATE', grossExcess: '0', netExcess: '20000000' }]);

  const header = 'participant,gross_margin,net_margin,date';
  expect((await service.upload('reported-margins', `${header}\nDEFAULT,1,1,2026-03-30`)).error).toMatch(
    /line 2.*not closed/,
  );
  expect((await service.upload('reported-margins', `${header}\nNOBODY,1,1,`)).error).toMatch(/line 2.*NOBODY/);
  await service.load('reported-margins', `${header}\nDEFAULT,500000000,330000000,`);
  expect(await casesOf(service)).toMatchObject([{ id, netExcess: '30000000', additionalMargin: '7500000' }]);
  expect(await settled(service, 'lastClose { difference { grossMargin netMargin } }')).toMatchObject({
    outlook: { netMargin: '330000000' },
    lastClose: { difference: { grossMargin: '10000000', netMargin: '10000000' } },
  });

  // The close at the deadline is tested before the deadline falls.
  service.jumpTo('2026-03-30T16:00:00+08:00');
  await service.record(fill('A', 'HSIJ6', -3000));
  service.jumpTo('2026-03-30T16:40:00+08:00');
  expect(await casesOf(service)).toMatchObject([{ id, state: 'CURED' }]);
  expect(await capitalEvents(service, /OVERDUE/)).toEqual([]);
});
