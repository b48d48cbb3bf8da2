import type { Firm } from '../harness/firm';
import type { Scenario } from '../harness/scenario';
import { inTurns, type Round } from '../harness/timing';

const FILLS_PER_ROUND = 10_000;

const costIn =
  (firm: Firm): Round =>
  async () =>
    (1e6 * (await firm.trade(FILLS_PER_ROUND, { perCall: 1000, connections: 1 })).seconds) / FILLS_PER_ROUND;

export const growth: Scenario = {
  name: 'growth',
  async run(bench) {
    const [large, small] = [await bench.firm(), await bench.newFirm(Math.ceil(bench.positions / 10))];
    const [value, smallCost] = await inTurns(7, costIn(large), costIn(small));
    await small.verify();
    const baseline = { name: 'a tenth of the book', value: smallCost };
    return [{ work: 'Cost of a fill', unit: 'µs', value, baseline, target: { atMost: 1.3 } }];
  },
};
