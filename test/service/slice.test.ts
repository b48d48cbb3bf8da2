import { fill, flat } from '../support/client';
import { eventually } from '../support/eventually';
import { serviceForEachTest } from '../support/service';

const start = serviceForEachTest();

test('a fill takes a fund and its manager over the limit, a subscriber hears of it, and a bust undoes it', async () => {
  const service = await start();
  await service.load('parties', 'party,controlled_by\nFUND,MANAGER');
  await service.load('accounts', 'account,party\nA1,FUND');
  await service.load('deltas', 'series,delta\nHSI26000C6,0.5');
  await service.load('positions', 'account,series,net\nA1,HSIH6,7000\nA1,HSI26000C6,8000');
  const subscription = service.follow();

  const breaching = fill('A1', 'MHIH6', 20_001);
  expect(await service.record(breaching)).toMatchObject([{ outcome: 'RECORDED' }]);
  // 7,000 + 8,000 × 0.5 + 20,001 × 0.2
  expect(await service.usages()).toMatchObject([
    { party: 'FUND', kind: 'NET_DELTA', exposure: '15000.2', limit: '15000', headroom: '-0.2', status: 'BREACH' },
    { party: 'MANAGER', exposure: '15000.2', status: 'BREACH' },
  ]);
  await service.mutate('mutation($id: ID!) { fillBust(id: $id) { errors { message } } }', { id: breaching.id });

  await eventually(() => expect(subscription.received).toHaveLength(4));
  expect(subscription.received.map(flat)).toMatchObject([
    {
      cursor: '1',
      type: 'BREACH_OPENED',
      party: 'FUND',
      cause: { type: 'FILL', reference: breaching.id, by: 'admin' },
    },
    { cursor: '2', type: 'BREACH_OPENED', party: 'MANAGER' },
    { cursor: '3', type: 'BREACH_CLOSED', party: 'FUND', exposure: '11000', cause: { type: 'BUST' } },
    { cursor: '4', type: 'BREACH_CLOSED', party: 'MANAGER' },
  ]);
  expect(await service.list('breaches', 'peak closingCause { type }', 'party: "FUND"')).toEqual([
    { peak: '15000.2', closingCause: { type: 'BUST' } },
  ]);
  await subscription.close();
});

test('the expiry of a short hedge opens a breach at the close, with no one asking', async () => {
  const service = await start({ at: '2026-03-30T15:00:00+08:00' });
  await service.record(fill('A1', 'HSIH6', -5000), fill('A1', 'HSIJ6', 16_000));
  const subscription = service.follow();

  service.jumpTo('2026-03-30T16:00:00+08:00');

  await eventually(() => expect(subscription.received).toHaveLength(1));
  expect(subscription.received[0]).toMatchObject({
    type: 'BREACH_OPENED',
    at: '2026-03-30T16:00:00.000+08:00',
    exposure: '16000',
    cause: { type: 'EXPIRY' },
  });
  expect((await service.runJob('RECONCILIATION')).result).toMatchObject({
    positions: 1,
    positionDrift: { count: 0 },
    exposureDrift: { count: 0 },
  });
  await subscription.close();
});
