import { isApproval, needsOneParticipant, type Approval } from '../../domain/approvals/approvals';
import type { Override } from '../../domain/limits/overrides';
import { readPositions } from '../../store/positions';
import type { Sql } from '../../store/sql';
import type { Reference } from '../book/reference';

/** Those of the overrides that bind a party to one clearing participant, while it holds the class at several. */
export async function heldAtSeveralParticipants(
  sql: Sql,
  { regime, structure }: Reference,
  overrides: readonly Override[],
): Promise<Approval[]> {
  const bound = overrides.filter(isApproval).filter((one) => needsOneParticipant(one, regime.rulebook, regime.date));
  if (bound.length === 0) return [];
  const positions = await readPositions(sql, { accounts: structure.accountsBeneath(bound.map(({ party }) => party)) });
  return bound.filter(({ party, family }) => {
    const held = positions.filter(
      ({ account, series }) =>
        regime.profile(series).product.family === family && structure.partiesAbove(account).includes(party),
    );
    return new Set(held.map(({ account }) => structure.account(account).participant)).size > 1;
  });
}
