import { replay, type Ledger } from '../../domain/fills';
import type { Counting } from '../../domain/limits/sheet';
import type { Structure } from '../../domain/parties';
import { isFlat, type Position } from '../../domain/positions';
import { Regime } from '../../domain/regime';
import type { SeriesKey } from '../../domain/series';
import { businessDateOf } from '../../domain/time';
import type { Store } from '../../store/database';
import { readDeltas } from '../../store/deltas';
import { readAccountCodes, readLedger } from '../../store/ledger';
import { readStructureHistory, structureChangedAfter } from '../../store/parties';
import { chunksOf, inBackground } from '../../store/sql';
import { loadSchedule, type Reference } from '../book/reference';

const ACCOUNTS_AT_A_TIME = 250;

/**
 * The reference data of a past instant. Rules, classes and deltas count from their own dates, however late they were
 * loaded. The firm's own settings count from when they were recorded. `state` and `snapshotTimes` stay the current ones.
 */
export async function referenceAsAt(store: Store, current: Reference, instant: Date): Promise<Reference> {
  const { rulebook } = current.regime;
  const date = rulebook.requireInHistory(businessDateOf(instant));
  const deltas = date === current.regime.date ? current.regime.deltas : await readDeltas(store, date);
  const regime = new Regime(rulebook, deltas, instant);
  const structure = (await structureChangedAfter(store, instant))
    ? (await readStructureHistory(store)).at(instant)
    : current.structure;
  return { ...current, regime, structure, schedule: await loadSchedule(store, regime, instant) };
}

/**
 * The positions held at an instant, by when each fill was executed, however late it became known. Flat ones and
 * those that `counting` takes as expired are left out. No account is split between chunks. `wanted` is asked before
 * the rules are, which spares a new regime the work of describing every series.
 */
export async function* positionsAsAt(
  store: Store,
  { regime, structure }: Counting,
  instant: Date,
  accounts?: readonly string[] | null,
  wanted: (series: SeriesKey) => boolean = () => true,
): AsyncGenerator<Position[]> {
  const chunks = chunksOf(accounts ? [...new Set(accounts)] : await readAccountCodes(store), ACCOUNTS_AT_A_TIME);
  const readNext = (): Promise<Ledger> | null => {
    const next = chunks.next();
    return next.done ? null : inBackground(readLedger(store, { accounts: next.value, asAt: instant }));
  };
  for (let next = readNext(); next;) {
    const ledger = await next;
    next = readNext();
    yield positionsOf(ledger, structure).filter(
      (position) => !isFlat(position) && wanted(position.series) && !regime.profile(position.series).expired,
    );
  }
}

/** An account that has not traded still holds its snapshot, unless a corporate action may have moved it. */
function positionsOf(ledger: Ledger, structure: Structure): Position[] {
  const traded = new Set(ledger.executions.map(({ account }) => account));
  const moves = ({ account }: Position): boolean => !ledger.lineage.isEmpty || traded.has(account);
  const replayed = replay({ ...ledger, opening: ledger.opening.filter(moves) }, structure);
  return ledger.opening.filter((position) => !moves(position)).concat([...replayed.values()]);
}
