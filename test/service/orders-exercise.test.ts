import { fill } from '../support/client';
import { startService } from '../support/service';

test('futures expected from an exercise take up room until they come, and are not counted twice then', async () => {
  const service = await startService({ at: '2026-03-20T10:00:00+08:00', workers: false });
  const room = async (side: string) => {
    const order = `{ account: "A", series: "HSIJ6", side: ${side}, quantity: 1 }`;
    return (await service.get(`{ orderCheck(order: ${order}) { maxQuantity } }`)).maxQuantity;
  };
  await service.change('deltasSet(deltas: [{ series: "PHS25000C6", delta: "0.9" }])');
  await service.record(fill('A', 'PHS25000C6', 10_000));
  expect(await room('BUY')).toBe(15_000 - 9000);

  service.jumpTo('2026-03-20T17:30:00+08:00');
  expect([await room('BUY'), await room('SELL')]).toEqual([15_000 - 10_000, 15_000]);

  await service.record(fill('A', 'HSIH6', 4000));
  expect([await room('BUY'), await room('SELL')]).toEqual([15_000 - 10_000, 15_000 + 4000]);
  await service.record(fill('A', 'HSIH6', 6000));
  expect([await room('BUY'), await room('SELL')]).toEqual([15_000 - 10_000, 15_000 + 10_000]);
});
