import type { Actor } from '../../domain/access';
import { InputError, quoted } from '../../domain/errors';
import { isUuid } from '../../domain/text';
import { excessKey, type TierExcess } from '../../domain/tiering/excesses';
import { termsWithNewLimits } from '../../domain/tiering/review';
import { effectiveDate } from '../../domain/tiering/timetable';
import type { Store } from '../../store/database';
import { TierReviewRow } from '../../store/entities/tiering';
import { lockReviews, readPublishedLimits } from '../../store/tiering';
import type { App } from '../app';
import { audit } from '../audit';
import type { View } from '../book/book';
import { addClasses } from '../classes';
import { BY_SEQUENCE, pageOf, readPage, type Page, type PageRequest } from '../paging';
import { requireSelection, type Selection } from '../selection';

export async function findReview({ em }: Store, id: string): Promise<TierReviewRow | null> {
  return isUuid(id) ? em.findOne(TierReviewRow, { id }) : null;
}

/** Newest first. */
export function listReviews(
  { db }: App,
  request: { readonly year?: number | null } & PageRequest,
): Promise<Page<TierReviewRow>> {
  const { year } = request;
  return readPage(request, BY_SEQUENCE, ([before], limit) =>
    db.em.find(
      TierReviewRow,
      { ...(year != null && { year }), ...(before && { sequence: { $lt: Number(before) } }) },
      { orderBy: { sequence: 'desc' }, limit },
    ),
  );
}

export async function listExcesses(
  { db }: App,
  view: View,
  { excesses }: TierReviewRow,
  request: Omit<Selection, 'account'> & PageRequest,
): Promise<Page<TierExcess>> {
  await requireSelection(db, view, request);
  const chosen = excesses.filter(
    ({ party, family }) =>
      view.scope.seesParty(party) && (request.party ?? party) === party && (request.family ?? family) === family,
  );
  return pageOf(request, chosen, excessKey);
}

/**
 * Loads a review's limits as dated terms, which the book brings in by itself when their day comes. A class that the
 * review skipped, or whose published limit is loaded, is left alone. Adopting it again changes nothing.
 */
export function adoptReview({ book }: App, actor: Actor, id: string): Promise<TierReviewRow> {
  return book.change(actor, async (desk) => {
    const { tx, now, reference } = desk;
    await lockReviews(tx);
    const review = await findReview(tx, id);
    if (!review) throw new InputError(`No tier review has the id ${quoted(id)}.`, 'NOT_FOUND', ['id']);
    if (review.adoptedAt) return review;

    const { year, effectiveFrom, sequence } = review;
    const { rulebook } = reference.regime;
    const later = await tx.em.findOne(
      TierReviewRow,
      { year, sequence: { $gt: sequence } },
      { orderBy: { sequence: 'desc' } },
    );
    if (later) throw new InputError(`A later review of ${year} replaces it. Adopt ${later.id}.`, 'CONFLICT', ['id']);
    if (effectiveDate(year, rulebook) !== effectiveFrom) {
      throw new InputError(`The new limits no longer start on ${effectiveFrom}. Run the review again.`, 'CONFLICT', [
        'id',
      ]);
    }

    const published = await readPublishedLimits(tx, effectiveFrom);
    const computed = review.classes.filter(({ family, result }) => result && !published.has(family));
    const terms = termsWithNewLimits(computed, effectiveFrom, rulebook);
    Object.assign(review, { adoptedAt: now, adoptedBy: actor.name });
    await addClasses(desk, terms, id);
    audit(desk, 'tierReview.adopt', id, { year, effectiveFrom, classes: terms.length });
    return review;
  });
}
