import { ONE } from '../../domain/fixed';
import { lineOf } from '../../domain/limits/lines';
import { LimitSchedule } from '../../domain/limits/schedule';
import { entryOf, groupBy } from '../../domain/maps';
import type { Structure } from '../../domain/parties';
import type { Position } from '../../domain/positions';
import { Regime } from '../../domain/regime';
import { DayReplay, partyFamilyKey } from '../../domain/reporting/day-replay';
import type { RootRules } from '../../domain/rules/schema';
import { rootOfKey, type SeriesKey } from '../../domain/series';
import { businessDateOf, startOfBusinessDate } from '../../domain/time';
import type { Store } from '../../store/database';
import { readDeltas } from '../../store/deltas';
import { readFullReportingDays } from '../../store/full-reporting';
import {
  readCeilings,
  readMisstatements,
  readWindowFills,
  readWindowSnapshots,
  type Window,
} from '../../store/reporting/day-ledger';
import type { Reference } from '../book/reference';
import { positionsAsAt } from '../history/as-at';

/** An announced weight has no bound, so any holding of such a root is looked at closely. */
const UNBOUNDED_WEIGHT = 1e9;

/**
 * Whom the 60% rule caught at any time in the trading day that `closing` is the close of, by `partyFamilyKey`. The
 * ledger is replayed, which places a late fill where it belongs. What the book noted as the day went by is added.
 * With `accounts`, it holds only for the parties that have no others.
 */
export async function caughtInDay(
  store: Store,
  closing: Reference,
  accounts: readonly string[] | null,
): Promise<Set<string>> {
  const { rulebook, date, at: close } = closing.regime;
  const { sessions } = rulebook;
  const families = Object.entries(rulebook.data.families).filter(
    ([, { fullReportingShare, session }]) => fullReportingShare && sessions.isTradingDay(date, session),
  );
  const caught: string[][] = [];
  for (const [session, ofSession] of groupBy(families, ([, rules]) => rules.session)) {
    const roots = new Map(ofSession.flatMap(([, rules]) => Object.entries(rules.roots)));
    const codes = ofSession.map(([code]) => code);
    const previous = sessions.adjacentTradingDay(date, -1, session);
    const window = { open: sessions.dayClose(previous), close, roots: [...roots.keys()] };
    const turns = [startOfBusinessDate(date), sessions.expiryClose(date, session)].filter((turn) => turn <= close);
    const instants = previous < rulebook.data.calendar.firstDate ? turns : [window.open, ...turns];
    const schedules = await Promise.all(instants.map((instant) => scheduleAt(store, closing.regime, instant)));
    const level = leastLevel(schedules, codes);
    const parties = await partiesThatCanPass(store, closing.structure, window, [...roots.values()], level, accounts);
    caught.push(await replayDay(store, closing.structure, window, schedules, parties));
    caught.push(await notedInDay(store, closing, window, codes));
  }
  return new Set(caught.flat());
}

async function scheduleAt(store: Store, { rulebook, date, deltas }: Regime, instant: Date): Promise<LimitSchedule> {
  const then = businessDateOf(instant);
  return new LimitSchedule(new Regime(rulebook, then === date ? deltas : await readDeltas(store, then), instant));
}

/** In whole contracts. */
function leastLevel(schedules: readonly LimitSchedule[], families: readonly string[]): number {
  const levels = schedules.flatMap((schedule) =>
    families.flatMap((family) => schedule.fullReportingLevel(lineOf(family, 'NET_DELTA')) ?? []),
  );
  return Math.min(...levels.map((level) => Number(level / ONE)));
}

/** Most parties would stay under the level even if all that they held or traded added up at full delta. */
async function partiesThatCanPass(
  store: Store,
  structure: Structure,
  window: Window,
  roots: readonly RootRules[],
  level: number,
  accounts: readonly string[] | null,
): Promise<string[]> {
  const weights = roots.map(({ announcedWeight, weight }) =>
    announcedWeight ? UNBOUNDED_WEIGHT : Math.max(...weight.map(({ value }) => value.abs().ceil().toNumber())),
  );
  const ceilings = new Map<string, number>();
  for (const { account, ceiling } of await readCeilings(store, window, weights, accounts)) {
    for (const party of structure.partiesAbove(account)) ceilings.set(party, (ceilings.get(party) ?? 0) + ceiling);
  }
  return [...ceilings].filter(([, ceiling]) => ceiling > level).map(([party]) => party);
}

async function replayDay(
  store: Store,
  structure: Structure,
  window: Window,
  [first, ...later]: readonly LimitSchedule[],
  parties: readonly string[],
): Promise<string[]> {
  if (!first || parties.length === 0) return [];
  const { regime } = first;
  const accounts = structure.accountsBeneath(parties);
  const opening: Position[][] = [];
  const inWindow = (series: SeriesKey): boolean => window.roots.includes(rootOfKey(series));
  for await (const positions of positionsAsAt(store, { regime, structure }, window.open, accounts, inWindow)) {
    opening.push(positions);
  }
  const restatements = new Map<number, Map<string, readonly Position[]>>();
  for (const { account, asAt, positions } of await readWindowSnapshots(store, window, accounts)) {
    entryOf(restatements, asAt.getTime(), () => new Map()).set(account, positions);
  }
  const fills = await readWindowFills(store, window, accounts);

  const replay = new DayReplay(opening.flat(), first, structure, new Set(parties));
  // The sort is stable, so at one instant a turn comes first, and a snapshot, which includes that instant's fills, last.
  const steps = [
    ...later.map((schedule) => ({ at: schedule.regime.at.getTime(), take: () => replay.turnTo(schedule) })),
    ...fills.map((fill) => ({ at: fill.executedAt.getTime(), take: () => replay.trade(fill) })),
    ...[...restatements].map(([at, restated]) => ({ at, take: () => replay.restate(restated) })),
  ];
  for (const { take } of steps.sort((a, b) => a.at - b.at)) take();
  return [...replay.caught];
}

/** The book saw deltas and control links that have since changed. It is believed unless its positions were wrong. */
async function notedInDay(
  store: Store,
  { regime, structure }: Reference,
  window: Window,
  families: readonly string[],
): Promise<string[]> {
  const noted = (await readFullReportingDays(store, regime.date, null)).filter(
    ({ tradingDay, family }) => tradingDay === regime.date && families.includes(family),
  );
  const accounts = structure.accountsBeneath(noted.map(({ party }) => party));
  const doubted = new Set(
    (await readMisstatements(store, window, accounts)).flatMap(({ account, series }) =>
      (series === null ? families : [regime.profile(series).product.family]).flatMap((family) =>
        structure.partiesAbove(account).map((party) => partyFamilyKey(party, family)),
      ),
    ),
  );
  return noted.map(({ party, family }) => partyFamilyKey(party, family)).filter((key) => !doubted.has(key));
}
