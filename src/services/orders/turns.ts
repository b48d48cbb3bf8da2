import { SYSTEM, type Actor } from '../../domain/access';
import type { InputError } from '../../domain/errors';
import type { Reservation } from '../../domain/orders/reservation';
import type { SeriesKey } from '../../domain/series';
import { Batcher } from '../../runtime/batcher';
import type { Transaction } from '../../store/database';
import { findReservation } from '../../store/orders/reservations';
import { perApp, type App } from '../app';
import { viewOf, type View } from '../book/book';
import { lockFamiliesOf } from '../fills/recording';
import { asAnswer, unlessRefused } from './refusals';
import type { Verdict } from './verdict';

/** Few, since fills in the same families wait for them. */
const MAX_TURNS_PER_COMMIT = 16;

export interface Outcome {
  /** Null if a new order was refused. */
  readonly reservation: Reservation | null;
  /** Null for a release. */
  readonly verdict: Verdict | null;
}

/** One caller's turn at one order, with no other writer in the order's family. */
export interface Turn {
  readonly tx: Transaction;
  readonly view: View;
  readonly now: Date;
  readonly existing: Reservation | undefined;
}

export interface TurnRequest {
  readonly actor: Actor;
  readonly orderId: string;
  /** Given for a new order. Otherwise the order must already have a reservation. */
  readonly series?: SeriesKey;
  /** It may refuse only before it has written anything. */
  readonly work: (turn: Turn) => Promise<Outcome>;
}

const turnsOf = perApp(
  ({ book, clock }) =>
    new Batcher<TurnRequest, Outcome | InputError>(
      (requests) =>
        book.trade(SYSTEM, async (desk) => {
          const { tx, reference } = desk;
          const orders = await Promise.all(
            requests.map(async ({ orderId, series }) => (series ? { series } : findReservation(tx, orderId))),
          );
          await lockFamiliesOf(
            desk,
            orders.flatMap((order) => order ?? []),
          );

          const outcomes = [];
          for (const { actor, orderId, work } of requests) {
            const view = viewOf(reference, actor);
            const existing = await findReservation(tx, orderId);
            // The clock is read under the lock, so that nothing is extended after another took it for expired.
            outcomes.push(await work({ tx, view, now: clock.now(), existing }).catch(asAnswer));
          }
          return outcomes;
        }),
      MAX_TURNS_PER_COMMIT,
    ),
);

/** Answers once the work is durable. Turns that are asked for together run in order, and share a commit. */
export async function takeTurn(app: App, request: TurnRequest): Promise<Outcome> {
  return unlessRefused((await turnsOf(app).submit([request]))[0]);
}
