import type { Actor } from '../../domain/access';
import { checkOverride } from '../../domain/approvals/approvals';
import type { Decimal } from '../../domain/decimal';
import { atPath, InputError, quoted } from '../../domain/errors';
import type { LimitBasis, LimitKind } from '../../domain/limits/lines';
import { causeTypeOf, isInForce, nameOf } from '../../domain/limits/overrides';
import { checkText } from '../../domain/text';
import { formatInstant, type IsoDate } from '../../domain/time';
import { OverrideRow } from '../../store/entities/approvals';
import type { App } from '../app';
import { audit } from '../audit';
import type { View } from '../book/book';
import type { Desk } from '../book/desk';
import { revise } from '../book/revision';
import { requireFamily } from '../limits/thresholds';
import { readPage, type Page, type PageRequest } from '../paging';
import { requireParties } from '../parties';
import { requireSelection } from '../selection';

export interface OverrideRequest {
  readonly party?: string | null;
  readonly family: string;
  readonly kind?: LimitKind | null;
  readonly limit: Decimal;
  readonly effectiveFrom?: IsoDate | null;
  readonly effectiveUntil?: IsoDate | null;
  readonly reference: string;
  readonly section4A?: boolean | null;
}

export type OverrideState = 'SCHEDULED' | 'IN_FORCE' | 'ENDED' | 'REVOKED';

export interface OverrideSelection extends PageRequest {
  readonly party?: string | null;
  readonly family?: string | null;
  readonly state?: readonly OverrideState[] | null;
}

const SUBJECTS = {
  REGULATORY: { action: 'approval', noun: 'approval' },
  INTERNAL: { action: 'internalLimit', noun: 'internal limit' },
} as const;

export function stateOf(override: OverrideRow, date: IsoDate): OverrideState {
  if (override.revokedAt) return 'REVOKED';
  if (isInForce(override, date)) return 'IN_FORCE';
  return date < override.effectiveFrom ? 'SCHEDULED' : 'ENDED';
}

export function recordOverride(
  { book }: App,
  actor: Actor,
  basis: LimitBasis,
  request: OverrideRequest,
): Promise<OverrideRow> {
  const { party = null, family, kind = null, limit, effectiveUntil = null, reference } = request;
  atPath(['reference'], () => checkText(reference, 'reference'));
  return book.change(actor, async (desk) => {
    const { regime } = desk.reference;
    await requireParties(desk.tx, [[party, ['party']]]);
    requireFamily(regime, family);
    const effectiveFrom = atPath(['effectiveFrom'], () =>
      regime.rulebook.requireInHistory(request.effectiveFrom ?? regime.date),
    );
    const identity = { basis, party, family, kind, effectiveFrom, effectiveUntil, reference };
    const terms = { ...identity, limit, section4A: request.section4A ?? false };
    checkOverride(terms, regime.rulebook);
    // Were a request that is sent twice recorded twice, revoking it would leave its twin in force.
    const twin = await desk.tx.em.findOne(OverrideRow, { ...identity, revokedAt: null });
    if (twin) {
      const message = `The ${nameOf(twin)} is already recorded for these dates, with the id ${twin.id}. To change it, revoke it first.`;
      throw new InputError(message, 'CONFLICT', ['reference']);
    }
    const untouched = { revokedAt: null, revokedBy: null, revocationReason: null, noticeGivenAt: null };
    const override = desk.tx.em.create(OverrideRow, { ...terms, ...desk.stamp, ...untouched });
    await desk.tx.em.flush();
    return takeEffect(desk, override, 'record', terms);
  });
}

export function revokeOverride(
  { book }: App,
  actor: Actor,
  basis: LimitBasis,
  id: string,
  reason: string,
): Promise<OverrideRow> {
  atPath(['reason'], () => checkText(reason, 'reason'));
  return book.change(actor, async (desk) => {
    const override = /^\d{1,15}$/.test(id) ? await desk.tx.em.findOne(OverrideRow, { id: Number(id), basis }) : null;
    if (!override) throw new InputError(`No ${SUBJECTS[basis].noun} has the id ${quoted(id)}.`, 'NOT_FOUND', ['id']);
    if (override.revokedAt) {
      const message = `The ${nameOf(override)} was already revoked at ${formatInstant(override.revokedAt)}.`;
      throw new InputError(message, 'CONFLICT', ['id']);
    }
    Object.assign(override, { revokedAt: desk.now, revokedBy: actor.name, revocationReason: reason });
    return takeEffect(desk, override, 'revoke', { reason });
  });
}

async function takeEffect(desk: Desk, override: OverrideRow, verb: string, details: object): Promise<OverrideRow> {
  const id = String(override.id);
  await revise(desk, ['limits'], desk.cause(causeTypeOf(override), id));
  audit(desk, `${SUBJECTS[override.basis].action}.${verb}`, id, details);
  return override;
}

/** Newest first. An internal limit on every party is listed for each of them. */
export async function listOverrides(
  { db }: App,
  view: View,
  basis: LimitBasis,
  request: OverrideSelection,
): Promise<Page<OverrideRow>> {
  await requireSelection(db, view, request);
  const { scope, regime } = view;
  const { family, state } = request;
  const parties = scope.partiesOf(request.party);
  return readPage<OverrideRow>(request, { shape: ['integer'], valuesOf: ({ id }) => [id] }, async ([before], limit) => {
    const overrides = await db.em.find(
      OverrideRow,
      {
        basis,
        ...(parties && { $or: [{ party: { $in: [...parties] } }, { party: null }] }),
        ...(family != null && { family }),
        ...(before && { id: { $lt: Number(before) } }),
      },
      { orderBy: { id: 'desc' }, ...(!state && { limit }) },
    );
    return overrides.filter((override) => state?.includes(stateOf(override, regime.date)) ?? true).slice(0, limit);
  });
}

export function findOverrides({ db }: App, ids: readonly number[]): Promise<OverrideRow[]> {
  return db.em.find(OverrideRow, { id: [...ids] });
}
