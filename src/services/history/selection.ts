import { InputError, quoted } from '../../domain/errors';
import { ROOT_PATTERN } from '../../domain/series';
import type { Regime } from '../../domain/regime';
import type { Store } from '../../store/database';
import type { View } from '../book/book';
import { requireFamily } from '../limits/thresholds';
import { requireParties } from '../parties';

export interface Selection {
  readonly party?: string | null;
  readonly family?: string | null;
}

/** A mistyped name would give an empty answer, which reads as all clear. Of a party out of sight, nothing is told. */
export async function checkSelection(
  store: Store,
  { scope, regime }: View,
  { party, family }: Selection,
): Promise<void> {
  checkFamily(regime, family);
  if (party != null && scope.seesParty(party)) await requireParties(store, [[party, ['party']]]);
}

/** A root that was in no family stood as a family of its own, so one of those may be asked for. */
export function checkFamily(regime: Regime, family: string | null | undefined): void {
  if (family == null) return;
  if (!ROOT_PATTERN.test(family)) return requireFamily(regime, family);
  const { families } = regime.rulebook.data;
  const [owner] = Object.entries(families).find(([, { roots }]) => family in roots) ?? [];
  if (owner && !(family in families)) {
    throw new InputError(`${quoted(family)} is a root of the family ${owner}. Ask for that.`, 'NOT_FOUND', ['family']);
  }
}
