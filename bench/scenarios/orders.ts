import { isInIndexFamily, OrderModel, ordersOf, type Order } from '../book/orders';
import type { Bench } from '../harness/bench';
import { requestOf, sendAll, type Load } from '../harness/connection';
import type { Figure, Scenario } from '../harness/scenario';
import { median, percentile, takeTurns } from '../harness/timing';

const CALLS_PER_ROUND = 3000;
const ROUNDS = 5;
const CONNECTIONS = 50;
/** One reservation for this many positions. */
const POSITIONS_PER_RESERVATION = 100;

const RESERVE = 'mutation($input: ReservationInput!) { reservationCreate(input: $input) { errors { code } } }';

export const orders: Scenario = {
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

async function compare(bench: Bench, model: OrderModel, work: string, nextOrders: () => Order[]): Promise<Figure[]> {
  const [firm, apollo] = [await bench.firm(), await bench.bareApollo()];
  const [checks, noOps] = await takeTurns(
    ROUNDS,
    () => firm.check(nextOrders(), model, CONNECTIONS),
    () => apollo.call(CALLS_PER_ROUND, CONNECTIONS),
  );
  const measured = (of: (load: Load) => number): Pick<Figure, 'value' | 'baseline'> => ({
    value: median(checks.map(of)),
    baseline: { name: 'Apollo no-op', value: median(noOps.map(of)) },
  });
  return [
    { work, unit: '/s', ...measured(({ seconds }) => CALLS_PER_ROUND / seconds), target: { atLeast: 0.5 } },
    { work: `${work}, p99`, unit: 'ms', ...measured(({ times }) => percentile(times, 99)), target: { atMost: 3 } },
  ];
}
