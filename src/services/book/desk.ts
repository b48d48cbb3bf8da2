import type { Actor } from '../../domain/access';
import type { Cause, CauseType } from '../../domain/events';
import type { Wakeups } from '../../runtime/wakeups';
import type { Transaction } from '../../store/database';
import type { NewEvent } from '../../store/events';
import type { Stamp } from '../../store/stamp';
import { publishEvents } from '../event-log';
import type { Reference } from './reference';

/** One transaction on the book, with its lock held and its reference data current. */
export class Desk {
  /** The events raised so far. They are numbered last, just before the commit. */
  readonly events: NewEvent[] = [];
  /** While it is set, a revision takes no class out of the doubt that a corporate action has put it in. */
  keepsDoubts = false;

  constructor(
    readonly tx: Transaction,
    /** `revise` replaces it. */
    public reference: Reference,
    readonly actor: Actor,
    /** When the changes made here are taken to happen. */
    public now: Date,
    readonly isExclusive: boolean,
  ) {}

  get stamp(): Stamp {
    return { recordedAt: this.now, recordedBy: this.actor.name };
  }

  cause(type: CauseType, reference: string | null = null): Cause {
    return { type, reference, by: this.actor.name };
  }

  publish(wakeups: Wakeups): Promise<void> {
    return publishEvents(this.tx, wakeups, this.events);
  }
}
