import { Contract } from '../../../domain/market/contract';
import { wholeSpanOf, type DaySession } from '../../../domain/market/sessions/timetable';
import type { Control } from '../../../domain/market/volatility/control';
import { overlap, Watch, type CoolingOff } from '../../../domain/market/volatility/watch';
import type { Regime } from '../../../domain/regime';
import type { SeriesKey } from '../../../domain/series';
import { businessDateOf } from '../../../domain/time';
import type { Transaction } from '../../../store/database';
import {
  readAwaitingTrade,
  readCoolingOffs,
  readEnded,
  removeCoolingOff,
  saveCoolingOff,
  type StoredCoolingOff,
} from '../../../store/market/cooling-offs';
import { readEdgeTrade, readNormalTrades, readTape, reverseCounting } from '../../../store/market/trades';
import {
  addVolatilityEvents,
  lockVolatility,
  type NewVolatilityEvent,
  type VolatilityEventType,
} from '../../../store/market/volatility-events';
import type { App } from '../../app';
import { readState } from './state';

export const VOLATILITY_TOPIC = 'volatility';

/** One contract's morning or afternoon under volatility control. */
export interface Watched {
  readonly series: SeriesKey;
  readonly control: Control;
  readonly session: DaySession;
}

export function watchedAt(contract: Contract, at: Date): Watched | null {
  const { control, profile } = contract;
  const session = contract.sessionAt(at);
  return control && session && { series: profile.key, control, session };
}

/** Changes market data with no other writer at work, and logs what follows from it in the same commit. */
export async function posting<T>({ db, book, clock, wakeups }: App, work: (post: Post) => Promise<T>): Promise<T> {
  const { regime } = await book.current();
  return db.transaction(async (tx) => {
    await lockVolatility(tx);
    const post = new Post(tx, regime, clock.now());
    const result = await work(post);
    const events = await post.settle();
    if (events.length > 0) {
      await addVolatilityEvents(tx, events);
      tx.afterCommit(() => wakeups.announce(VOLATILITY_TOPIC));
    }
    return result;
  });
}

const later = (a: Date, b: Date): Date => (a > b ? a : b);

function sameTerms(a: CoolingOff, b: CoolingOff): boolean {
  const spell = ({ start, end, reference, lower, upper, source }: CoolingOff): string =>
    JSON.stringify([start, end, reference, lower, upper, source]);
  return spell(a) === spell(b);
}

export class Post {
  private readonly happened: { type: VolatilityEventType; at: Date; coolingOff: StoredCoolingOff }[] = [];
  private readonly reviewed = new Set<SeriesKey>();

  constructor(
    readonly tx: Transaction,
    readonly regime: Regime,
    readonly now: Date,
  ) {}

  /**
   * Judges a session's stored trades afresh from an instant on. So the outcome is that of the trades in time order,
   * however they arrived, and one that is in order costs the same however long the session has run.
   */
  async review({ series, control, session }: Watched, from: Date, notice?: CoolingOff): Promise<void> {
    const { tx } = this;
    const { start, end } = wholeSpanOf(session);
    const [stored, trades] = await Promise.all([
      readCoolingOffs(tx, series, { start, end }),
      readNormalTrades(tx, series, { start: from, end }),
    ]);
    const standing: CoolingOff[] = stored.filter(
      (old) => (old.source === 'EXCHANGE' || old.start < from) && !(notice && overlap(old, notice)),
    );
    const coolingOffs = [...standing, ...(notice ? [notice] : [])].sort(
      (a, b) => a.start.getTime() - b.start.getTime(),
    );
    const lookBack = (at: Date): Date => new Date(at.getTime() - control.lookBackMs);
    const tape = await readTape(
      tx,
      series,
      { start, end: new Date(from.getTime() - 1) },
      coolingOffs.findLast((earlier) => earlier.start < from)?.start ?? null,
      { start: lookBack(from), end: lookBack(trades.at(-1)?.at ?? from) },
    );
    const watch = new Watch(control, end, tape, coolingOffs);
    await reverseCounting(
      tx,
      trades.filter((trade) => watch.observe(trade) !== trade.counts),
    );
    await this.replace(series, stored, watch.coolingOffs);
    this.reviewed.add(series);
  }

  /** The events of this post, with the resumptions that have fallen due, in time order. */
  async settle(): Promise<NewVolatilityEvent[]> {
    const { tx } = this;
    for (const coolingOff of await readEnded(tx, this.now)) {
      const { status } = await readState(tx, this.contractOf(coolingOff), coolingOff.end);
      await saveCoolingOff(tx, { ...coolingOff, owed: status === 'AWAITING_TRADE' ? 'MONITORING_RESUMED' : null });
      this.happened.push({ type: 'RESUMED', at: coolingOff.end, coolingOff });
    }
    for (const coolingOff of await readAwaitingTrade(tx, [...this.reviewed])) await this.resumeMonitoring(coolingOff);

    const rank = ({ type }: { type: VolatilityEventType }): number => (type === 'TRIGGERED' ? 1 : 0);
    const events: NewVolatilityEvent[] = [];
    for (const event of this.happened.sort((a, b) => a.at.getTime() - b.at.getTime() || rank(a) - rank(b))) {
      const { status, band } = await readState(tx, this.contractOf(event.coolingOff), event.at);
      events.push({ ...event, series: event.coolingOff.series, status, band });
    }
    return events;
  }

  private async resumeMonitoring(coolingOff: StoredCoolingOff): Promise<void> {
    const contract = this.contractOf(coolingOff);
    const end = contract.sessionAt(coolingOff.start)?.end ?? coolingOff.end;
    const start = new Date(coolingOff.start.getTime() + 1);
    const trade = await readEdgeTrade(this.tx, coolingOff.series, 'first', { start, end });
    if (!trade) return;
    await saveCoolingOff(this.tx, { ...coolingOff, owed: null });
    const at = later(trade.at, coolingOff.end);
    const { status } = await readState(this.tx, contract, at);
    if (status === 'MONITORING') this.happened.push({ type: 'MONITORING_RESUMED', at, coolingOff });
  }

  /** Stores a session's cooling-offs. One that overlaps one of those before is that one, revised. */
  private async replace(
    series: SeriesKey,
    before: readonly StoredCoolingOff[],
    after: readonly CoolingOff[],
  ): Promise<void> {
    const { tx, now } = this;
    const gone = new Set(before.filter((old) => !after.some((kept) => sameTerms(old, kept))));
    for (const old of gone) await removeCoolingOff(tx, old);
    for (const found of after.filter((fresh) => !before.some((old) => sameTerms(old, fresh)))) {
      const old = [...gone].find((candidate) => overlap(candidate, found));
      if (old) gone.delete(old);
      const coolingOff = { ...found, series, owed: old && found.end <= now ? old.owed : 'RESUMED' } as const;
      await saveCoolingOff(tx, coolingOff);
      this.happened.push(
        old
          ? { type: 'REVISED', at: later(now, found.start), coolingOff }
          : { type: 'TRIGGERED', at: found.start, coolingOff },
      );
    }
    for (const coolingOff of gone) this.happened.push({ type: 'WITHDRAWN', at: now, coolingOff });
  }

  private contractOf({ series, start }: StoredCoolingOff): Contract {
    return Contract.on(this.regime, this.regime.profile(series), businessDateOf(start));
  }
}
