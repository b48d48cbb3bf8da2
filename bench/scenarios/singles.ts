import type { Scenario } from '../harness/scenario';
import { inTurns } from '../harness/timing';

const CALLS_PER_ROUND = 3000;
const CONNECTIONS = 50;

export const singles: Scenario = {
  name: 'singles',
  async run(bench) {
    const [firm, apollo] = [await bench.firm(), await bench.bareApollo()];
    const [value, bareRate] = await inTurns(
      5,
      async () =>
        CALLS_PER_ROUND / (await firm.trade(CALLS_PER_ROUND, { perCall: 1, connections: CONNECTIONS })).seconds,
      async () => CALLS_PER_ROUND / (await apollo.call(CALLS_PER_ROUND, CONNECTIONS)).seconds,
    );
    const baseline = { name: 'Apollo no-op', value: bareRate };
    return [{ work: 'Single fills, 50 connections', unit: '/s', value, baseline, target: { atLeast: 0.4 } }];
  },
};
