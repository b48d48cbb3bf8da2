import assert from 'node:assert/strict';
import { OrderModel, type Verdict } from '../book/orders';
import { sendAtRate, type Arrivals } from '../harness/arrivals';
import type { Bench } from '../harness/bench';
import { requestOf } from '../harness/connection';
import { RECORD_FILLS } from '../harness/firm';
import type { Figure, Scenario } from '../harness/scenario';

const PER_SECOND = 500;
const CALLS_PER_ROUND = 1000;
const ROUNDS = 4;
const PERCENTILES = [50, 99];

const CHECK =
  'query($order: OrderInput!) { orderCheck(order: $order) { allowed maxQuantity reasons { code message } } }';
const NO_OP = 'mutation($id: ID!) { nothing(id: $id) }';

/** Sends one round and checks its answers. Gives each call's time in milliseconds. */
type Round = (bench: Bench) => Promise<Arrivals['times']>;

const recordFills: Round = async (bench) => {
  const { service, book, sql } = await bench.firm();
  const fills = new Map(book.fills(CALLS_PER_ROUND).map((fill) => [fill.id, fill]));
  const requests = [...fills.values()].map((fill) => requestOf(service, RECORD_FILLS, { fills: [fill] }));
  const { times, answers } = await sendAtRate(service, requests, PER_SECOND);
  assert.deepEqual(
    answers,
    [...fills.keys()].map((id) => ({ results: [{ id, outcome: 'RECORDED' }] })),
  );
  const { rows } = await sql.query<{ id: string }>('select id from fills where id = any($1) order by sequence', [
    [...fills.keys()],
  ]);
  for (const { id } of rows) book.apply(fills.get(id) ?? assert.fail(id));
  return times;
};

const checkOrders =
  (model: OrderModel): Round =>
  async (bench) => {
    const { service, book } = await bench.firm();
    const orders = book.fills(CALLS_PER_ROUND).map((fill) => ({ ...fill, id: undefined, price: undefined }));
    const requests = orders.map((order) => requestOf(service, CHECK, { order }));
    const { times, answers } = await sendAtRate(service, requests, PER_SECOND);
    orders.forEach((order, at) => model.verify(order, answers[at] as Verdict));
    return times;
  };

const doNothing: Round = async (bench) => {
  const endpoint = { url: (await bench.bareApollo()).server.url, key: 'none' };
  const ids = Array.from({ length: CALLS_PER_ROUND }, (_, id) => String(id));
  const requests = ids.map((id) => requestOf(endpoint, NO_OP, { id }));
  const { times, answers } = await sendAtRate(endpoint, requests, PER_SECOND);
  assert.deepEqual(answers, ids);
  return times;
};

/** It must run before any scenario that leaves reservations, which its model of a check does not know of. */
export const arrivals: Scenario = {
  name: 'arrivals',
  async run(bench) {
    const fills = await compare(bench, 'Single fills', recordFills);
    const model = new OrderModel((await bench.firm()).book);
    return [...fills, ...(await compare(bench, 'orderCheck', checkOrders(model)))];
  },
};

/** The service and the no-op take turns, after a round to warm up. Percentiles are of all the other rounds' calls. */
async function compare(bench: Bench, work: string, round: Round): Promise<Figure[]> {
  await round(bench);
  await doNothing(bench);
  const [own, bare]: [number[], number[]] = [[], []];
  for (let done = 0; done < ROUNDS; done += 1) {
    own.push(...(await round(bench)));
    bare.push(...(await doNothing(bench)));
  }
  return PERCENTILES.map((rank) => ({
    work: `${work} arriving at ${PER_SECOND}/s, p${rank}`,
    unit: 'ms',
    value: percentile(own, rank),
    baseline: { name: 'Apollo no-op', value: percentile(bare, rank) },
  }));
}

function percentile(values: readonly number[], rank: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil((rank * values.length) / 100) - 1] ?? NaN;
}
