import assert from 'node:assert/strict';
import { formatFixed, ONE, type Fixed } from '../../src/domain/fixed';
import { runAuction, type AuctionOrder, type AuctionOutcome } from '../../src/domain/market/auction/opening';
import { replayAuction, seededCutOffs, type OrderEvent } from '../../src/domain/market/auction/replay';
import { spanOn } from '../../src/domain/market/sessions/timetable';
import { SIDES } from '../../src/domain/positions';
import { Random } from '../book/random';
import type { Scenario } from '../harness/scenario';
import { inTurns, medianOf, secondsOf, type Round } from '../harness/timing';

const ORDERS = 100_000;
const DATE = '2026-03-10';
const AUCTION = {
  ...spanOn(DATE, ['08:45', '09:15']),
  preOpeningEnd: spanOn(DATE, ['09:09', '09:10']),
  allocationEnd: spanOn(DATE, ['09:12', '09:13']),
};

/** Both sides are spread over 2,001 prices, so that about half of the book trades. */
function madeUpOrder(random: Random, id: number): AuctionOrder {
  const price = random.chance(0.05) ? null : BigInt(random.between(25_000, 27_000)) * ONE;
  return { id: String(id), side: random.pick(SIDES), quantity: random.between(1, 50), price };
}

/** Entries, amendments and cancellations, evenly through the pre-opening, so that none meets a closed phase. */
function madeUpEvents(count: number): OrderEvent[] {
  const random = new Random(count);
  const length = AUCTION.preOpeningEnd.start.getTime() - AUCTION.start.getTime();
  const live: string[] = [];
  return Array.from({ length: count }, (_, index): OrderEvent => {
    const at = new Date(AUCTION.start.getTime() + (length * index) / count);
    const { id, ...terms } = madeUpOrder(random, index);
    if (live.length === 0 || random.chance(0.7)) {
      if (terms.price !== null) live.push(id);
      return { at, action: 'ENTER', orderId: id, ...terms };
    }
    const place = random.between(0, live.length - 1);
    const orderId = live[place] as string;
    if (random.chance(0.5)) return { at, action: 'AMEND', orderId, price: terms.price, quantity: terms.quantity };
    live[place] = live.at(-1) as string;
    live.pop();
    return { at, action: 'CANCEL', orderId, price: null };
  });
}

const total = (items: readonly { readonly quantity: number }[]): number =>
  items.reduce((sum, { quantity }) => sum + quantity, 0);

/** Something trades, the matches add up, and what is left neither crosses nor is better than the price. */
function verify({ opening, remainders }: AuctionOutcome): void {
  assert(opening && opening.quantity > 0);
  assert.equal(total(opening.matches), opening.quantity);
  const isBetter = (side: string, price: Fixed): boolean =>
    side === 'BUY' ? price > opening.price : price < opening.price;
  assert(!remainders.some(({ side, price }) => price === null || isBetter(side, price)));
  assert(new Set(remainders.filter(({ price }) => price === opening.price).map(({ side }) => side)).size < 2);
}

function milliseconds(work: () => unknown): Round {
  return async () => 1000 * (await secondsOf(() => Promise.resolve(work())));
}

export const opening: Scenario = {
  name: 'opening',
  async run(bench) {
    const random = new Random(1);
    const orders = Array.from({ length: ORDERS }, (_, index) => madeUpOrder(random, index));
    const outcome = runAuction(orders, null);
    verify(outcome);
    assert.equal(total(outcome.remainders) + 2 * (outcome.opening?.quantity ?? 0), total(orders));
    const byPrice = (a: AuctionOrder, b: AuctionOrder): number => {
      const [first, second] = [a.price ?? 0n, b.price ?? 0n];
      return first < second ? -1 : first > second ? 1 : 0;
    };
    const [value, sorting] = await inTurns(
      7,
      milliseconds(() => runAuction(orders, null)),
      milliseconds(() => orders.toSorted(byPrice)),
    );

    const { service } = await bench.firm();
    const sent = orders.map(({ side, quantity, price }) => ({ side, quantity, price: price && formatFixed(price) }));
    const query = 'query($sent: [AuctionOrderInput!]!) { openingPrice(orders: $sent) { quantity } }';
    const overHttp = await medianOf(
      3,
      milliseconds(async () =>
        assert.deepEqual(await service.get(query, { sent }), { quantity: outcome.opening?.quantity }),
      ),
    );
    const baseline = { name: 'sorting them', value: sorting };
    return [
      { work: 'Opening price and matches of 100,000 orders', unit: 'ms', value, baseline, target: { atMost: 5 } },
      { work: 'The same over HTTP', unit: 'ms', value: overHttp },
    ];
  },
};

export const replay: Scenario = {
  name: 'replay',
  async run() {
    const rehearsal = { auction: AUCTION, cutOffs: seededCutOffs(AUCTION, 1), tick: ONE, previousPrice: null };
    const replayOf = (count: number): Round => {
      const events = madeUpEvents(count);
      const outcome = replayAuction(events, rehearsal);
      verify(outcome);
      assert(outcome.steps.every(({ refusal }) => refusal === null));
      assert.equal(outcome.steps.at(-1)?.indicative?.price, outcome.opening?.price);
      return milliseconds(() => replayAuction(events, rehearsal));
    };
    const [value, smaller] = await inTurns(7, replayOf(ORDERS), replayOf(ORDERS / 10));
    const baseline = { name: '10,000 events', value: smaller };
    return [{ work: 'Replay of 100,000 order events', unit: 'ms', value, baseline, target: { atMost: 15 } }];
  },
};
