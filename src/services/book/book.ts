import { Scope, SYSTEM, type Actor } from '../../domain/access';
import type { Clock } from '../../runtime/clock';
import { Batcher } from '../../runtime/batcher';
import type { Wakeups } from '../../runtime/wakeups';
import { readBookState, type BookState } from '../../store/book-state';
import { lostRace, type Database, type Store, type Transaction } from '../../store/database';
import { lockBook } from '../../store/locks';
import { inBackground } from '../../store/sql';
import { Desk } from './desk';
import { loadReference, type Reference } from './reference';
import { advance } from './turns';

type Work<T> = (desk: Desk) => Promise<T>;

/** The book as one actor may read it. */
export interface View extends Reference {
  readonly actor: Actor;
  readonly scope: Scope;
}

export function viewOf(reference: Reference, actor: Actor): View {
  return Object.assign({}, reference, { actor, scope: Scope.of(actor, reference.structure) });
}

const MAX_ATTEMPTS = 5;
const MAX_PRESUMED_WAIT_MS = 1000;

/** The reference data or the time that some work was given no longer holds. */
class Outdated extends Error {}

/**
 * The way in to positions and exposures. Whoever comes through it finds the reference data current, and the book
 * brought up to the clock: no answer depends on a scheduled job having run on time.
 */
export class Book {
  private cached: Reference | undefined;
  private lastWriter: Promise<unknown> = Promise.resolve();
  /** Concurrent readers share one look at the store, but never one that began before they asked. */
  private readonly looks = new Batcher<null, Reference>(async (askers) => {
    const reference = await this.look();
    return askers.map(() => reference);
  }, Infinity);

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly wakeups: Wakeups,
    private readonly followsStoreClock: boolean,
  ) {}

  /** The reference data as last committed, even if an expiry or a new day is due. */
  async latest(): Promise<Reference> {
    const [reference] = await this.looks.submit([null]);
    return reference as Reference;
  }

  async current(): Promise<Reference> {
    const reference = await this.latest();
    return this.isBehind(reference) ? this.change(SYSTEM, (desk) => Promise.resolve(desk.reference)) : reference;
  }

  async view(actor: Actor): Promise<View> {
    return viewOf(await this.current(), actor);
  }

  /** Reads positions or usages together with the very reference data that they were worked out under. */
  async read<T>(work: (tx: Transaction, reference: Reference) => Promise<T>): Promise<T> {
    await this.current();
    return this.db.snapshot(async (tx) => work(tx, await this.sync(tx)));
  }

  /**
   * For work that changes positions only. It runs beside other such work, and must lock its families. It may be
   * undone and run again, so it must do nothing outside its transaction.
   */
  async trade<T>(actor: Actor, work: Work<T>): Promise<T> {
    const inTime: Work<T> = (desk) =>
      this.isBehind(desk.reference, desk.now) ? Promise.reject(new Outdated()) : work(desk);
    for (let attempt = 1; ; attempt += 1) {
      const { cached } = this;
      try {
        return await (attempt === 1 && cached
          ? this.presume(cached, actor, inTime)
          : this.transact(actor, 'shared', inTime));
      } catch (error) {
        if (error instanceof Outdated) await this.current();
        else if (!lostRace(error) || attempt >= MAX_ATTEMPTS) throw error;
      }
    }
  }

  /** For work that needs the book alone. Writers in one process queue here, so that they do not fill the pool. */
  change<T>(actor: Actor, work: Work<T>): Promise<T> {
    const result = this.lastWriter.then(() =>
      this.transact(actor, 'exclusive', async (desk) => {
        await advance(desk);
        return work(desk);
      }),
    );
    this.lastWriter = result.catch(() => undefined);
    return result;
  }

  private transact<T>(actor: Actor, mode: 'shared' | 'exclusive', work: (desk: Desk) => Promise<T>): Promise<T> {
    return this.db.transaction(async (tx) => {
      const [, reference] = await Promise.all([lockBook(tx, mode), this.sync(tx)]);
      return this.workAt(new Desk(tx, reference, actor, this.clock.now(), mode === 'exclusive'), work);
    });
  }

  /**
   * Starts the work under the reference data last seen, so that its first reads travel with the request for the lock.
   * It is undone unless the store then shows that data still held, and that the lock was not long in coming.
   */
  private presume<T>(reference: Reference, actor: Actor, work: Work<T>): Promise<T> {
    return this.db.eagerTransaction(async (tx) => {
      const locked = Promise.all([lockBook(tx, 'shared'), this.readState(tx)]);
      const desk = new Desk(tx, reference, actor, this.clock.now(), false);
      const result = inBackground(this.workAt(desk, work));
      const [, { revision }] = await locked;
      const waitedMs = Math.abs(this.clock.now().getTime() - desk.now.getTime());
      if (revision !== reference.state.revision || waitedMs > MAX_PRESUMED_WAIT_MS) throw new Outdated();
      return result;
    });
  }

  private async workAt<T>(desk: Desk, work: Work<T>): Promise<T> {
    const result = await work(desk);
    await desk.publish(this.wakeups);
    desk.tx.afterCommit(() => this.remember(desk.reference));
    return result;
  }

  private isBehind({ regime }: Reference, now = this.clock.now()): boolean {
    return now >= regime.validUntil;
  }

  private async look(): Promise<Reference> {
    const { cached } = this;
    const state = await this.readState(this.db);
    return cached?.state.revision === state.revision ? cached : this.db.snapshot((tx) => this.sync(tx));
  }

  private async sync(tx: Transaction): Promise<Reference> {
    const state = await this.readState(tx);
    const { cached } = this;
    return cached?.state.revision === state.revision ? cached : this.remember(await loadReference(tx, state, cached));
  }

  private async readState(store: Store): Promise<BookState> {
    const state = await readBookState(store);
    if (this.followsStoreClock) this.clock.offsetMs = state.clockOffsetMs;
    return state;
  }

  private remember(reference: Reference): Reference {
    if (reference.state.revision > (this.cached?.state.revision ?? -1)) this.cached = reference;
    return reference;
  }
}
