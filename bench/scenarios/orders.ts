import assert from 'node:assert/strict';
import type { Book } from '../book/book';
import { isInIndexFamily, OrderModel, type Order, type Verdict } from '../book/orders';
import type { Bench } from '../harness/bench';
import { Connection, dataOf, requestOf, sendAll, type Endpoint } from '../harness/connection';
import type { Figure, Scenario } from '../harness/scenario';
import { median } from '../harness/timing';

const CALLS_PER_ROUND = 3000;
const ROUNDS = 5;
const CONNECTIONS = 50;
/** One reservation for this many positions. */
const POSITIONS_PER_RESERVATION = 100;

const CHECK =
  'query($order: OrderInput!) { orderCheck(order: $order) { allowed maxQuantity reasons { code message } } }';
const RESERVE = 'mutation($input: ReservationInput!) { reservationCreate(input: $input) { errors { code } } }';
const NO_OP = 'mutation($id: ID!) { nothing(id: $id) }';

interface Load {
  readonly rate: number;
  readonly p99: number;
  readonly answers: unknown[];
}

const orders: Scenario = {
  name: 'orders',
  async run(bench) {
    const { service, book } = await bench.firm();
    const model = new OrderModel(book);
    const figures = await compare(bench, model, 'orderCheck', () => ordersOf(book, CALLS_PER_ROUND));
    const priced = (): Order[] => book.fills(CALLS_PER_ROUND).map((fill) => ({ ...fill, id: undefined }));
    figures.push(...(await compare(bench, model, 'orderCheck with a price', priced)));

    const count = Math.ceil(book.size / POSITIONS_PER_RESERVATION);
    const reserved = ordersOf(book, 4 * count)
      .filter(isInIndexFamily)
      .slice(0, count);
    const requests = reserved.map((order) =>
      requestOf(service, RESERVE, { input: { ...order, orderId: book.nextFillId() } }),
    );
    const { seconds, answers } = await sendAll(service, requests, CONNECTIONS);
    const granted = reserved.filter((_, at) => (answers[at] as { errors: unknown[] }).errors.length === 0);
    for (const order of granted) model.reserve(order);

    const beside = `orderCheck beside ${granted.length.toLocaleString('en')} reservations`;
    return [
      ...figures,
      { work: `Reservations, ${CONNECTIONS} connections`, unit: '/s', value: reserved.length / seconds },
      ...(await compare(bench, model, beside, () => ordersOf(book, CALLS_PER_ROUND))),
    ];
  },
};

export const orderScenarios: readonly Scenario[] = [orders];

function ordersOf(book: Book, count: number): Order[] {
  return book
    .fills(count)
    .map(({ account, series, side, quantity, effect }) => ({ account, series, side, quantity, effect }));
}

/** The service and the no-op take turns, after a round to warm up. Every verdict is set against the model. */
async function compare(bench: Bench, model: OrderModel, work: string, nextOrders: () => Order[]): Promise<Figure[]> {
  const [{ service }, { server }] = [await bench.firm(), await bench.bareApollo()];
  const rounds: { checks: Load; noOps: Load }[] = [];
  while (rounds.length <= ROUNDS) {
    const tried = nextOrders();
    const ids = tried.map((_, id) => String(id));
    const checks = await load(
      service,
      CHECK,
      tried.map((order) => ({ order })),
    );
    const noOps = await load(
      { url: server.url, key: 'none' },
      NO_OP,
      ids.map((id) => ({ id })),
    );
    assert.deepEqual(noOps.answers, ids);
    tried.forEach((order, at) => model.verify(order, checks.answers[at] as Verdict));
    rounds.push({ checks, noOps });
  }
  const measured = (field: 'rate' | 'p99'): Pick<Figure, 'value' | 'baseline'> => {
    const of = (side: 'checks' | 'noOps'): number => median(rounds.slice(1).map((round) => round[side][field]));
    return { value: of('checks'), baseline: { name: 'Apollo no-op', value: of('noOps') } };
  };
  return [
    { work, unit: '/s', ...measured('rate'), target: { atLeast: 0.5 } },
    { work: `${work}, p99`, unit: 'ms', ...measured('p99'), target: { atMost: 3 } },
  ];
}

async function load(endpoint: Endpoint, query: string, calls: readonly object[]): Promise<Load> {
  const unsent = calls.map((variables) => requestOf(endpoint, query, variables)).entries();
  const connections = await Promise.all(Array.from({ length: CONNECTIONS }, () => Connection.open(endpoint)));
  const [bodies, times] = [new Array<Buffer>(calls.length), new Float64Array(calls.length)];
  const start = performance.now();
  const drive = async (connection: Connection): Promise<void> => {
    for (const [at, request] of unsent) {
      const sent = performance.now();
      bodies[at] = await connection.send(request);
      times[at] = performance.now() - sent;
    }
  };
  await Promise.all(connections.map(drive)).finally(() => connections.forEach((connection) => connection.close()));
  const rate = (1000 * calls.length) / (performance.now() - start);
  return { rate, p99: times.sort()[Math.ceil(0.99 * calls.length) - 1] ?? NaN, answers: bodies.map(dataOf) };
}
