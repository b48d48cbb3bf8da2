import { isDeepStrictEqual } from 'node:util';
import type { Cause } from '../../domain/events';
import { expectedExercise } from '../../domain/limits/exercise';
import { ExposureSheet } from '../../domain/limits/sheet';
import { sameTerms } from '../../domain/limits/terms';
import type { Structure } from '../../domain/parties';
import type { SeriesKey } from '../../domain/series';
import { reviseBookState } from '../../store/book-state';
import { addExpectedExercises } from '../../store/exercises';
import { deleteSeries, readHeldSeries, readPositions, streamPositions } from '../../store/positions';
import { readPartiesWithUsage } from '../../store/usages';
import { markNewClasses } from '../adjustments/omissions';
import { readNetted } from '../limits/netted';
import { postSheet } from '../limits/posting';
import type { Desk } from './desk';
import { loadReference, type Part, type Reference } from './reference';

/**
 * Call it after writing reference data, naming the parts written. It works out what the change touches by comparing
 * the reference before and after, and posts just the difference, so no caller has to know what depends on what.
 */
export async function revise(desk: Desk, parts: readonly Part[], cause: Cause): Promise<void> {
  const { at, rulebook } = desk.reference.regime;
  await moveTo(desk, parts, parts.includes('rules') && desk.now > at ? desk.now : at, cause);
  if (parts.includes('rules') && (await markNewClasses(desk, rulebook))) await revise(desk, ['limits'], cause);
}

/** Puts the book under the regime of an instant, with the named parts of the reference data read again. */
export async function moveTo(desk: Desk, parts: readonly Part[], asOf: Date, cause: Cause): Promise<void> {
  if (!desk.isExclusive) throw new Error('Reference data may change only under the exclusive lock');
  const { tx, reference: before } = desk;
  await tx.em.flush();
  const loaded = await loadReference(tx, await reviseBookState(tx, parts, asOf, before.state.builtInRules), before);
  const after = desk.keepsDoubts ? { ...loaded, schedule: loaded.schedule.withDoubtsOf(before.schedule) } : loaded;
  desk.reference = after;

  const held = before.regime === after.regime ? [] : await readHeldSeries(tx);
  const series = new Set(
    held.filter((key) => !sameTerms(before.regime.profile(key).terms, after.regime.profile(key).terms)),
  );
  const accounts = movedAccounts(before.structure, after.structure);

  const sheet = new ExposureSheet();
  const recount = async (
    filter: { series: SeriesKey[] } | { accounts: string[] },
    skip?: Set<SeriesKey>,
  ): Promise<void> => {
    for await (const positions of streamPositions(tx, filter)) {
      for (const position of positions) {
        if (skip?.has(position.series)) continue;
        sheet.remove(position, before);
        sheet.add(position, after);
      }
    }
  };
  if (series.size > 0) await recount({ series: [...series] });
  if (accounts.length > 0) await recount({ accounts }, series);
  if (mayDoubtOtherLines(before, after)) {
    for (const position of await readNetted(tx, after.schedule)) sheet.add(position, after);
  }

  await dropExpired(desk, before, held);
  await postSheet(desk, sheet, cause, {
    alsoJudge: await partiesWithNewLimits(desk, before),
    earlier: before.schedule,
  });
}

/** The accounts that now count for other parties than they did. */
function movedAccounts(before: Structure, after: Structure): string[] {
  if (before === after) return [];
  return [...after.accounts.keys()].filter((account) => {
    const [old, current] = [before.partiesAbove(account), after.partiesAbove(account)];
    return old.length !== current.length || old.some((party) => !current.includes(party));
  });
}

function mayDoubtOtherLines(before: Reference, after: Reference): boolean {
  return (
    before.structure !== after.structure ||
    before.regime.rulebook !== after.regime.rulebook ||
    !isDeepStrictEqual(before.schedule.pendingInForce, after.schedule.pendingInForce)
  );
}

async function partiesWithNewLimits({ tx, reference }: Desk, before: Reference): Promise<readonly string[]> {
  if (reference.schedule === before.schedule) return [];
  const changes = reference.schedule.changesSince(before.schedule);
  if (changes === 'ALL') return readPartiesWithUsage(tx);
  const { families, parties } = changes;
  return families.length > 0 ? [...parties, ...(await readPartiesWithUsage(tx, { families }))] : parties;
}

async function dropExpired({ tx, reference, now }: Desk, before: Reference, held: readonly SeriesKey[]): Promise<void> {
  const expired = held.map((key) => reference.regime.profile(key)).filter((profile) => profile.expired);
  const exercisable = expired.filter(({ product }) => product.type === 'DELTA' && product.root.exercise);
  if (exercisable.length > 0) {
    const positions = await readPositions(tx, { series: exercisable.map(({ key }) => key) });
    const exercises = positions.flatMap((position) => {
      const exercise = expectedExercise(position, before.regime);
      const expiredAt = reference.regime.profile(position.series).expiry?.close ?? now;
      return exercise ? [{ ...exercise, account: position.account, option: position.series, expiredAt }] : [];
    });
    await addExpectedExercises(tx, exercises);
  }
  await deleteSeries(
    tx,
    expired.map(({ key }) => key),
  );
}
