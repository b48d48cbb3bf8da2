import { createHash } from 'node:crypto';
import { LimitSchedule } from '../../domain/limits/schedule';
import type { Counting } from '../../domain/limits/sheet';
import { Regime } from '../../domain/regime';
import { Rulebook } from '../../domain/rules/rulebook';
import { businessDateOf } from '../../domain/time';
import { builtInRuleFiles, readRules } from '../../files/rule-files';
import { readPendingAdjustments } from '../../store/adjustments/actions';
import { readOverrides } from '../../store/approvals/overrides';
import type { BookState } from '../../store/book-state';
import type { Store } from '../../store/database';
import { readDeltas } from '../../store/deltas';
import { readSnapshotTimes } from '../../store/ledger';
import { readStructure } from '../../store/parties';
import { readClasses, readRuleFiles, readThresholds } from '../../store/rules';

/** The parts of the reference data, each of which is reloaded only when it has changed. */
export type Part = 'rules' | 'deltas' | 'structure' | 'limits' | 'snapshots';

/** All that a position is judged by, at one revision of the store. Each process holds it in memory. */
export interface Reference extends Counting {
  readonly state: BookState;
  readonly schedule: LimitSchedule;
  /** The instant of each account's latest snapshot, in epoch milliseconds. */
  readonly snapshotTimes: ReadonlyMap<string, number>;
}

let digest: string | undefined;

export function builtInRulesDigest(): string {
  return (digest ??= createHash('sha256').update(JSON.stringify(builtInRuleFiles())).digest('hex'));
}

/** `store` must show the same moment as `state`: a snapshot, or a transaction that holds the book's lock. */
export async function loadReference(store: Store, state: BookState, previous?: Reference): Promise<Reference> {
  const { asOf } = state;
  if (!asOf || state.builtInRules !== builtInRulesDigest()) {
    throw new Error('A release with other built-in rules has opened this store. Restart this process on that release.');
  }
  const unchanged = (part: Part): Reference | undefined =>
    previous?.state.partRevisions[part] === state.partRevisions[part] ? previous : undefined;

  const date = businessDateOf(asOf);
  const rulebook = unchanged('rules')?.regime.rulebook ?? (await loadRulebook(store));
  const old = previous?.regime;
  const deltas = old?.date === date && unchanged('deltas') ? old.deltas : await readDeltas(store, date);
  const same = old?.rulebook === rulebook && old.deltas === deltas && old.at.getTime() === asOf.getTime();
  const regime = same ? old : new Regime(rulebook, deltas, asOf);
  return {
    state,
    regime,
    structure: unchanged('structure')?.structure ?? (await readStructure(store)),
    schedule: (same ? unchanged('limits')?.schedule : undefined) ?? (await loadSchedule(store, regime)),
    snapshotTimes: unchanged('snapshots')?.snapshotTimes ?? (await readSnapshotTimes(store)),
  };
}

/** With the firm's settings as they are, or as they had been recorded by an instant. */
export async function loadSchedule(store: Store, regime: Regime, asAt?: Date): Promise<LimitSchedule> {
  const pending = await readPendingAdjustments(store, regime.rulebook);
  return new LimitSchedule(regime, await readThresholds(store, asAt), await readOverrides(store, asAt), pending);
}

async function loadRulebook(store: Store): Promise<Rulebook> {
  const files = (await readRuleFiles(store)).map(({ name, content }) => ({ name, text: content }));
  return new Rulebook(readRules(files), await readClasses(store));
}
