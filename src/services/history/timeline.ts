import { SYSTEM } from '../../domain/access';
import type { CauseType } from '../../domain/events';
import type { Execution } from '../../domain/fills';
import type { Happening } from '../../domain/history/chronicle';
import type { Sessions } from '../../domain/sessions';
import { businessDateOf } from '../../domain/time';
import { readLineage } from '../../store/adjustments/lineage';
import type { Transaction } from '../../store/database';
import { readSettingChanges, readSnapshots, streamFills, type Period } from '../../store/history/happenings';
import type { Stamp } from '../../store/stamp';

/** In the order that those of one instant are taken: a snapshot already holds the fills of its instant. */
const KINDS = ['TURN', 'SETTINGS', 'STRUCTURE', 'FILL', 'SNAPSHOT'] as const;

export type Entry = Happening &
  (
    | { readonly kind: 'TURN' | 'SETTINGS' | 'STRUCTURE' }
    | { readonly kind: 'FILL'; readonly execution: Execution }
    | { readonly kind: 'SNAPSHOT'; readonly accounts: readonly string[] }
  );

export interface TimelineExtent {
  readonly period: Period;
  readonly parties: readonly string[] | null;
  readonly accounts: readonly string[];
  readonly sessions: Sessions;
  /** In epoch milliseconds. */
  readonly structureChanges: readonly number[];
}

const inOrder = (a: Entry, b: Entry): number =>
  a.at.getTime() - b.at.getTime() || KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind);

function happening(at: Date, type: CauseType, reference: string | null = null, stamp?: Stamp): Happening {
  return { at, cause: { type, reference, by: stamp?.recordedBy ?? SYSTEM.name }, knownAt: stamp?.recordedAt ?? at };
}

/** All that moved some accounts' exposures or limits in a period, in the order that it happened. */
export async function* timeline(tx: Transaction, extent: TimelineExtent): AsyncGenerator<Entry> {
  const waiting = (await allButFills(tx, extent)).sort(inOrder).reverse();
  for await (const fills of streamFills(tx, extent.accounts, extent.period)) {
    for (const fill of fills) {
      const type = fill.corrects === null ? 'FILL' : 'CORRECTION';
      const entry: Entry = { kind: 'FILL', execution: fill, ...happening(fill.executedAt, type, fill.id, fill) };
      for (let next = waiting.at(-1); next && inOrder(next, entry) < 0; next = waiting.at(-1)) {
        waiting.pop();
        yield next;
      }
      yield entry;
    }
  }
  yield* waiting.reverse();
}

async function allButFills(tx: Transaction, extent: TimelineExtent): Promise<Entry[]> {
  const { period, parties, accounts, sessions, structureChanges } = extent;
  const { start, end } = period;
  const entries: Entry[] = [];
  for (let last = start, at = sessions.nextTurn(last); at <= end; last = at, at = sessions.nextTurn(last)) {
    entries.push({
      kind: 'TURN',
      ...happening(at, businessDateOf(at) === businessDateOf(last) ? 'EXPIRY' : 'NEW_DAY'),
    });
  }
  for (const change of await readSettingChanges(tx, parties, period)) {
    entries.push({ kind: 'SETTINGS', ...happening(change.recordedAt, change.type, change.reference, change) });
  }
  for (const at of structureChanges.map((time) => new Date(time))) {
    if (at > start && at <= end) entries.push({ kind: 'STRUCTURE', ...happening(at, 'STRUCTURE') });
  }
  for (const snapshot of await readSnapshots(tx, accounts, period)) {
    const { asAt, jobId } = snapshot;
    entries.push({ kind: 'SNAPSHOT', accounts: snapshot.accounts, ...happening(asAt, 'SNAPSHOT', jobId, snapshot) });
  }
  // A corporate action renames what is held, so the ledger is read again, as it is for a snapshot.
  const moves = new Set((await readLineage(tx, end)).moves.map(({ at }) => at.getTime()));
  for (const at of [...moves].map((time) => new Date(time))) {
    if (at >= start) entries.push({ kind: 'SNAPSHOT', accounts, ...happening(at, 'ADJUSTMENT') });
  }
  return entries;
}
