import { entryOf } from '../../domain/maps';
import type { Position } from '../../domain/positions';
import { partyFamilyKey } from '../../domain/reporting/day-replay';
import { reportLines, type ReportLine } from '../../domain/reporting/reports';
import type { SeriesKey } from '../../domain/series';
import type { IsoDate } from '../../domain/time';
import type { Store } from '../../store/database';
import { readAccountCodes } from '../../store/ledger';
import { chunksOf, overlapped } from '../../store/sql';
import type { Reference } from '../book/reference';
import { positionsAsAt, referenceAsAt } from '../history/as-at';
import type { Progress } from '../jobs/run';
import { findParties } from '../parties';
import { caughtInDay } from './sixty-percent';

const ACCOUNTS_AT_A_TIME = 1000;
const NAMES_AT_A_TIME = 5000;

/** What a trading day's close comes to. */
export interface Findings {
  /** Those that were looked at. Null for all. */
  readonly parties: ReadonlySet<string> | null;
  /** By party. */
  readonly reports: ReadonlyMap<string, readonly ReportLine[]>;
  /** Roots that were held, but have no reporting level as they are in no family or class. */
  readonly unclassifiedRoots: readonly string[];
}

/**
 * From the ledger as at the close, so it makes no difference when it runs or what has been traded since. With
 * `changed` accounts, only the parties above them are looked at.
 */
export async function findReportable(
  store: Store,
  current: Reference,
  day: IsoDate,
  changed: readonly string[] | null,
  progress: Progress,
): Promise<Findings> {
  const { rulebook } = current.regime;
  const close = rulebook.sessions.dayClose(day);
  const closing = await referenceAsAt(store, current, close);
  const { structure } = closing;
  const parties = changed && new Set(changed.flatMap((account) => structure.partiesAbove(account)));
  const beneath = parties && structure.accountsBeneath(parties);
  const caught = await caughtInDay(store, closing, beneath);
  const reportsAll = (party: string, family: string): boolean => caught.has(partyFamilyKey(party, family));

  const unclassified = new Set<string>();
  const traded = new Map<SeriesKey, boolean>();
  const tradesToday = (series: SeriesKey): boolean => {
    const { type, family } = closing.regime.profile(series).product;
    if (type === 'UNCLASSIFIED') unclassified.add(family);
    return rulebook.sessions.isTradingDay(day, rulebook.sessionOf(family));
  };

  const reports = new Map<string, readonly ReportLine[]>();
  const batches = batchesOf(beneath ?? (await readAccountCodes(store)), closing, parties);
  const wanted = (series: SeriesKey): boolean => entryOf(traded, series, tradesToday);
  const read = async ([, { accounts }]: [number, Batch]): Promise<Position[]> => {
    let held: Position[] = [];
    for await (const part of positionsAsAt(store, closing, close, [...accounts], wanted)) held = held.concat(part);
    return held;
  };
  await overlapped(batches.entries(), read, async (held, [index, batch]) => {
    for (const [party, lines] of reportLines(held, batch.parties, closing, reportsAll)) reports.set(party, lines);
    await progress(0.2 + (0.7 * index) / batches.length);
  });
  return { parties, reports, unclassifiedRoots: [...unclassified].sort() };
}

interface Batch {
  readonly parties: Set<string>;
  readonly accounts: Set<string>;
}

/** Each party is in one batch, with all its accounts. A party comes next to those above it, so few are read twice. */
function batchesOf(codes: readonly string[], { structure }: Reference, only: ReadonlySet<string> | null): Batch[] {
  const accountsOf = new Map<string, string[]>();
  for (const code of codes) {
    for (const party of structure.partiesAbove(code)) entryOf(accountsOf, party, () => []).push(code);
  }
  const batches: Batch[] = [];
  for (const [party, accounts] of accountsOf) {
    if (only?.has(party) === false) continue;
    let batch = batches.at(-1);
    if (!batch || batch.accounts.size >= ACCOUNTS_AT_A_TIME) {
      batches.push((batch = { parties: new Set(), accounts: new Set() }));
    }
    batch.parties.add(party);
    for (const account of accounts) batch.accounts.add(account);
  }
  return batches;
}

/** Gives each party's name as it is now. One that is no longer set up goes by its code. */
export async function namesOf(store: Store, codes: Iterable<string>): Promise<(code: string) => string> {
  const names = new Map<string, string>();
  for (const some of chunksOf([...new Set(codes)], NAMES_AT_A_TIME)) {
    for (const { code, name } of await findParties(store, some)) names.set(code, name);
  }
  return (code) => names.get(code) ?? code;
}
