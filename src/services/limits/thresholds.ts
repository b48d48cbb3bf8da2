import { Scope, type Actor } from '../../domain/access';
import type { Decimal } from '../../domain/decimal';
import { InputError, quoted } from '../../domain/errors';
import { MAX_WEIGHT_PLACES } from '../../domain/fixed';
import type { Regime } from '../../domain/regime';
import { WarningThresholdRow } from '../../store/entities/rules';
import type { App } from '../app';
import { audit } from '../audit';
import { revise } from '../book/revision';
import { requireParties } from '../parties';

export interface ThresholdRequest {
  readonly party?: string | null;
  readonly family?: string | null;
  /** Null clears the setting. */
  readonly share?: Decimal | null;
}

export function requireFamily({ rulebook, date }: Regime, family: string): void {
  if (!rulebook.families(date).some(({ code }) => code === family)) {
    throw new InputError(`No family has the code ${quoted(family)}. Codes look like HSI or TCH-OPTIONS.`, 'NOT_FOUND', [
      'family',
    ]);
  }
}

export function setThreshold(
  { book }: App,
  actor: Actor,
  { party = null, family = null, share = null }: ThresholdRequest,
): Promise<void> {
  if (share && (share.lte(0) || share.gt(1) || share.decimalPlaces() > MAX_WEIGHT_PLACES)) {
    const message = `A share is above 0 and at most 1, with up to ${MAX_WEIGHT_PLACES} decimals: 0.8 means 80%.`;
    throw new InputError(message, 'INVALID', ['share']);
  }
  return book.change(actor, async (desk) => {
    if (actor.parties && (party === null || !Scope.of(actor, desk.reference.structure).seesParty(party))) {
      throw new InputError('This key may set thresholds only for its own parties.', 'FORBIDDEN', ['party']);
    }
    await requireParties(desk.tx, [[party, ['party']]]);
    if (family !== null) requireFamily(desk.reference.regime, family);
    desk.tx.em.create(WarningThresholdRow, { party, family, share, ...desk.stamp });
    await revise(desk, ['limits'], desk.cause('THRESHOLD'));
    audit(desk, 'warningThreshold.set', party, { family, share });
  });
}
