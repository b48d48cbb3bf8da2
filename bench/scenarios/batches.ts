import type { Scenario } from '../harness/scenario';
import { inTurns } from '../harness/timing';

const FILLS_PER_ROUND = 10_000;
const PER_CALL = 1000;

export const batches: Scenario = {
  name: 'batches',
  async run(bench) {
    const [firm, bare] = [await bench.firm(), await bench.bareSql()];
    const [value, bareRate] = await inTurns(
      7,
      async () => FILLS_PER_ROUND / (await firm.trade(FILLS_PER_ROUND, { perCall: PER_CALL, connections: 1 })).seconds,
      () => bare.fillRate(FILLS_PER_ROUND, PER_CALL),
    );
    const baseline = { name: 'bare SQL', value: bareRate };
    return [{ work: 'Fills in batches of 1,000', unit: '/s', value, baseline, target: { atLeast: 0.35 } }];
  },
};
