import { formatInstant, MINUTE_MS } from '../../domain/time';
import { DEMO_START } from './firm';
import type { Scene } from './stage';

/** A made-up contract, price and number of minutes before the demo's start. */
const TRADES = [
  ['HSIH6', '25800', 20],
  ['HSIH6', '25840', 2],
  ['HHIH6', '8650', 20],
  ['HHIH6', '8662', 1],
  ['HTIH6', '5000', 20],
  ['HTIH6', '4760', 1],
  ['HTIH6', '4749', 0],
] as const;

const triggerCoolingOff: Scene = async (stage) => {
  await stage.say(
    'The market feed reports an attempt to trade HTIH6 more than 5% below its price of five minutes ago.',
  );
  const trades = TRADES.map(([series, price, minutesAgo], index) => ({
    id: `demo-${index}`,
    series,
    price,
    executedAt: formatInstant(new Date(DEMO_START.getTime() - minutesAgo * MINUTE_MS)),
  }));
  await stage.client.query(
    'mutation($trades: [MarketTradeInput!]!) { marketTradesRecord(trades: $trades) { results { id } } }',
    {
      trades,
    },
  );
  const { nodes } = await stage.client.query<{ nodes: { coolingOff: Record<'lower' | 'upper' | 'end', string> }[] }>(
    '{ volatilityEvents(series: "HTIH6") { nodes { coolingOff { lower upper end } } } }',
  );
  if (!nodes[0]) throw new Error("The demo's market trades started no cooling-off.");
  const { lower, upper, end } = nodes[0].coolingOff;
  await stage.say(`HTIH6 cools off until ${end.slice(11, 16)}, and trades only from ${lower} to ${upper}.`);
};

export const marketScenes: readonly Scene[] = [triggerCoolingOff];
