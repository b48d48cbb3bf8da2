import { metricsOf } from '../guard/support';
import { futuresFile, setCapital, settled } from '../support/capital';
import { fill } from '../support/client';
import { serviceForEachTest } from '../support/service';

const start = serviceForEachTest();
const IN_BREACH = 'headroom_limit_usages{status="BREACH"}';
const CAPITAL_LAG = 'headroom_capital_monitor_lag_seconds';

test('the metrics show a breach that an expiry brings, though no worker runs and nobody else asks', async () => {
  const service = await start({ at: '2026-03-30T10:00:00+08:00', workers: false });
  await service.record(fill('A', 'HSIH6', -5000), fill('A', 'HSIM6', 16_000));
  expect(await metricsOf(service)).toMatchObject({ [IN_BREACH]: 0, headroom_open_breaches: 0 });
  service.jumpTo('2026-03-30T17:00:00+08:00');
  expect(await metricsOf(service)).toMatchObject({ [IN_BREACH]: 1, headroom_open_breaches: 1 });
  await service.record(fill('A', 'HSIM6', -1000));
  expect(await metricsOf(service)).toMatchObject({ [IN_BREACH]: 0, headroom_open_breaches: 0 });
});

test('the open breaches include those of capital-based limits, and the lag says when they are behind', async () => {
  const service = await start({ at: '2026-03-27T10:00:00+08:00', workers: false });
  expect(await metricsOf(service)).toMatchObject({ [CAPITAL_LAG]: 0 });
  await setCapital(service, 'liquidCapital: 100000000');
  expect(await metricsOf(service)).toMatchObject({ [CAPITAL_LAG]: Infinity });

  const worker = await start({ databaseUrl: service.databaseUrl, clock: service.clock });
  await service.load('risk-parameters', futuresFile('2026-03-26'));
  // A margin of 400m is over three times the capital, the net limit, and under six times, the gross one.
  await service.record(fill('A', 'HSIJ6', 4000));
  service.jumpTo('2026-03-27T16:40:00+08:00');
  await settled(service);
  expect(await metricsOf(service)).toMatchObject({ [IN_BREACH]: 0, headroom_open_breaches: 1, [CAPITAL_LAG]: 0 });

  await worker.stop();
  service.jumpTo('2026-03-27T18:40:00+08:00');
  await service.record(fill('A', 'HSIJ6', 1));
  expect(Math.round((await metricsOf(service))[CAPITAL_LAG] / 3600)).toBe(2);
});
