import { OrderModel, ordersOf } from '../book/orders';
import type { Load } from '../harness/connection';
import type { Figure, Scenario } from '../harness/scenario';
import { percentile, takeTurns } from '../harness/timing';

const PER_SECOND = 500;
const CALLS_PER_ROUND = 1000;
const ROUNDS = 4;
const CONNECTIONS = 50;
const PERCENTILES = [50, 99];

/** It must run before any scenario that leaves reservations, which its model of a check does not know of. */
export const arrivals: Scenario = {
  name: 'arrivals',
  async run(bench) {
    const [firm, apollo] = [await bench.firm(), await bench.bareApollo()];
    const compare = async (work: string, round: () => Promise<Load>): Promise<Figure[]> => {
      const [own, bare] = await takeTurns(ROUNDS, round, () => apollo.call(CALLS_PER_ROUND, CONNECTIONS, PER_SECOND));
      return PERCENTILES.map((rank) => ({
        work: `${work} at ${PER_SECOND}/s, p${rank}`,
        unit: 'ms',
        value: percentile(timesOf(own), rank),
        baseline: { name: 'Apollo no-op', value: percentile(timesOf(bare), rank) },
      }));
    };

    const sending = { perCall: 1, connections: CONNECTIONS, perSecond: PER_SECOND };
    const fills = await compare('Single fills', () => firm.trade(CALLS_PER_ROUND, sending));
    const model = new OrderModel(firm.book);
    const checks = await compare('orderCheck', () =>
      firm.check(ordersOf(firm.book, CALLS_PER_ROUND), model, CONNECTIONS, PER_SECOND),
    );
    return [...fills, ...checks];
  },
};

const timesOf = (rounds: readonly Load[]): number[] => rounds.flatMap(({ times }) => times);
