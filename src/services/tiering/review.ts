import { InputError } from '../../domain/errors';
import { Regime } from '../../domain/regime';
import { Rulebook } from '../../domain/rules/rulebook';
import { ExcessSheet, type TierExcess } from '../../domain/tiering/excesses';
import { reviewClasses, termsAround, type ReviewedClass } from '../../domain/tiering/review';
import { effectiveDate, reviewPeriod, reviewYearOn } from '../../domain/tiering/timetable';
import { businessDateOf, startOfBusinessDate, yearOf, type IsoDate } from '../../domain/time';
import type { Transaction } from '../../store/database';
import { streamPositions } from '../../store/positions';
import { addReviewIfNew, readPublishedLimits, readReviewTriggers, readTurnover } from '../../store/tiering';
import type { App } from '../app';
import type { Reference } from '../book/reference';
import type { DueJob } from '../jobs/processor';
import { JobFailure, type JobRun } from '../jobs/run';
import { Sample } from '../sample';
import type { TierReviewParameters } from './jobs';
import { heldSeriesOf } from '../positions/listing';

/**
 * Once the period is over: one review, which fails and says so if there is no turnover, and another after each load
 * of turnover or of published limits. A store whose first class came in a later year is not asked for figures from before its time.
 */
export async function dueReview({ book, db, clock }: App): Promise<DueJob[]> {
  const { rulebook } = (await book.latest()).regime;
  if (rulebook.classes.length === 0) return [];
  const today = businessDateOf(clock.now());
  const year = yearOf(today) - (today > reviewPeriod(yearOf(today), rulebook).to ? 0 : 1);
  const effectiveFrom = effectiveDate(year, rulebook, rulebook.calendar.provisional);
  const { firstClassAt, lastTurnover, lastPublished } = await readReviewTriggers(db, year, effectiveFrom);
  const expected = firstClassAt !== null && yearOf(businessDateOf(firstClassAt)) <= year;
  if (!expected && lastTurnover === null && lastPublished === null) return [];
  return [{ onceKey: `${year} ${lastTurnover ?? 0} ${lastPublished ?? 0}`, parameters: { year } }];
}

/** Reads one state of the book without holding up any writer. It changes no limit: only adoption does. */
export async function runReview(app: App, job: JobRun<TierReviewParameters>): Promise<object> {
  const review = await app.book.read(async (tx, reference) => {
    const { rulebook, date } = reference.regime;
    const year = job.parameters.year ?? reviewYearOn(date, rulebook);
    const effectiveFrom = effectiveDate(year, rulebook);
    const [turnover, published] = [await readTurnover(tx, year), await readPublishedLimits(tx, effectiveFrom)];
    const classes = reviewClasses({ year, turnover, published }, rulebook);
    if (classes.length === 0) throw new InputError('There is no stock class to review. Import a classes file first.');
    if (turnover.size === 0 && published.size === 0) {
      const { from, to } = reviewPeriod(year, rulebook);
      throw new JobFailure(
        `The review of ${year} has no data. Import a turnover file for ${from} to ${to}, or a classes file with the limits published for ${effectiveFrom}.`,
        { year, effectiveFrom, skipped: skippedOf(classes) },
      );
    }
    await job.progress(0.1);
    const lowered = classes.filter(({ change }) => change === 'LOWERED');
    return { year, effectiveFrom, classes, excesses: await findExcesses(tx, reference, lowered, effectiveFrom, job) };
  });

  return app.db.transaction(async (tx) => {
    const stamp = { recordedAt: app.clock.now(), recordedBy: job.actor.name };
    const id = await addReviewIfNew(tx, { id: job.id, ...review, ...stamp });
    const { year, effectiveFrom, classes } = review;
    const excesses = new Sample<TierExcess>();
    for (const excess of review.excesses) excesses.add(excess);
    return job.finish(tx, {
      reviewId: job.dryRun ? null : id,
      year,
      effectiveFrom,
      classes: classes.length,
      changes: classes
        .filter(({ change }) => change !== 'UNCHANGED')
        .map(({ family, oldLimit, newLimit, result }) => ({
          family,
          contractEquivalent: result?.contractEquivalent ?? null,
          oldLimit,
          newLimit,
        })),
      skipped: skippedOf(classes),
      excesses,
    });
  });
}

function skippedOf(classes: readonly ReviewedClass[]): Pick<ReviewedClass, 'family' | 'problem'>[] {
  return classes.filter(({ problem }) => problem !== null).map(({ family, problem }) => ({ family, problem }));
}

async function findExcesses(
  tx: Transaction,
  reference: Reference,
  lowered: readonly ReviewedClass[],
  effectiveFrom: IsoDate,
  { progress }: JobRun,
): Promise<TierExcess[]> {
  if (lowered.length === 0) return [];
  const { regime, structure, schedule } = reference;
  const families = new Set(lowered.map(({ family }) => family));
  const series = await heldSeriesOf(tx, regime, ...families);
  const sheet = new ExcessSheet(reference, effectiveFrom);
  let accounts = 0;
  for await (const positions of streamPositions(tx, { series })) {
    for (const position of positions) sheet.add(position);
    accounts += new Set(positions.map(({ account }) => account)).size;
    await progress(0.1 + (0.8 * accounts) / Math.max(accounts, structure.accounts.size, 1));
  }
  const newTerms = lowered.flatMap(({ family, newLimit }) => {
    const terms = termsAround(family, effectiveFrom, regime.rulebook);
    return terms ? { ...terms, positionLimit: newLimit, effectiveFrom } : [];
  });
  const rulebook = new Rulebook(regime.rulebook.data, newTerms);
  return sheet.excessesUnder(schedule.under(new Regime(rulebook, regime.deltas, startOfBusinessDate(effectiveFrom))));
}
