import { deltasOn, type Delta } from '../domain/deltas';
import { flagsOf, type UsageFlag } from '../domain/limits/explanation';
import { lineOf } from '../domain/limits/lines';
import { LimitSchedule } from '../domain/limits/schedule';
import { ExposureSheet, type Counting } from '../domain/limits/sheet';
import { isFullyReportable, usagesOf, worstFirst, type Usage } from '../domain/limits/usage';
import { accountWith, describeCircle, Structure } from '../domain/parties';
import { isFlat, type Position } from '../domain/positions';
import { findingOf, soonestFirst, type Finding } from '../domain/projections/findings';
import { Horizon } from '../domain/projections/horizon';
import { Projection } from '../domain/projections/projection';
import { Regime, type SeriesProfile } from '../domain/regime';
import { ReportingSheet, type ReportablePosition } from '../domain/reporting/reportable';
import { Rulebook } from '../domain/rules/rulebook';
import type { Provenance } from '../domain/rules/dated';
import { startOfBusinessDate, type IsoDate } from '../domain/time';
import { readAccountFile } from '../files/kinds/accounts';
import { readClassFile } from '../files/kinds/classes';
import { readDeltaFile } from '../files/kinds/deltas';
import { readPartyFile } from '../files/kinds/parties';
import { readPositions } from '../files/kinds/positions';
import { noteStrays } from '../files/lookalikes';
import type { Problems } from '../files/problems';
import { readRules, ruleFileOf } from '../files/rule-files';
import type { Source } from '../files/source';
import { noteExpired } from './positions/expired';

export interface BookFiles {
  readonly positions: Source;
  readonly deltas?: Source | undefined;
  readonly accounts?: Source | undefined;
  readonly parties?: Source | undefined;
  readonly classes?: Source | undefined;
  readonly rules?: readonly Source[];
}

/** A book read from files, as it stands at one instant. */
export interface FileBook extends Counting {
  readonly positions: readonly Position[];
  /** The series as the position file spells them. */
  readonly names?: ReadonlySet<string>;
  /** The deltas that are dated after the book's date. */
  readonly deltasAhead?: readonly Delta[];
}

export interface AheadResult {
  readonly days: number;
  readonly lastDate: IsoDate;
  /** Soonest first. */
  readonly breaches: readonly Finding[];
  /** Whether no limit is in breach or unknown at any time. */
  readonly isClear: boolean;
}

export interface CheckResult {
  readonly schedule: LimitSchedule;
  /** Worst first. */
  readonly usages: readonly (Usage & { readonly flags: readonly UsageFlag[] })[];
  readonly reportable: readonly ReportablePosition[];
  /** The names of the series whose deltas would settle an UNKNOWN. */
  readonly missingDeltas: readonly string[];
  /** The assumed readings that the exposures rest on. */
  readonly assumptions: readonly string[];
}

/**
 * Reads every file before giving up, so that one run lists all that is wrong. Null if anything is.
 * The book stands as at `at`, an instant of the business date: by default, before any of its series expire.
 */
export async function readBookFiles(
  files: BookFiles,
  date: IsoDate,
  problems: Problems,
  at: Date = startOfBusinessDate(date),
): Promise<FileBook | null> {
  const data = readRules(files.rules?.map(ruleFileOf));
  const bare = new Rulebook(data);
  bare.calendar.requireCovered(bare.requireInHistory(date));
  const classes = files.classes ? await readClassFile(files.classes, { rulebook: bare, date, problems }) : [];
  const context = { rulebook: new Rulebook(data, classes), date, problems };

  const deltas = files.deltas ? await readDeltaFile(files.deltas, context) : [];
  const accounts = files.accounts ? await readAccountFile(files.accounts, context) : [];
  const links = files.parties ? (await readPartyFile(files.parties, context)).links : [];
  const { accounts: file, names } = await readPositions(files.positions, context);

  const structure = new Structure(
    accounts.map((terms) => accountWith(terms)),
    links,
  );
  const circle = structure.findCircle();
  if (circle && files.parties) problems.error(files.parties.name, null, describeCircle(circle));
  if (!problems.hasErrors && file.size === 0) problems.error(files.positions.name, null, 'The file has no positions.');
  if (problems.hasErrors) return null;

  noteStrays(file.keys(), structure.accounts, files.positions, problems);
  if (files.accounts) {
    const holders = accounts.flatMap(({ party, controller }) => [party, controller ?? party]);
    const linked = new Set(links.flatMap(({ party, controller }) => [party, controller]));
    noteStrays(holders, linked, files.accounts, problems);
  }
  const regime = new Regime(context.rulebook, deltasOn(deltas, date), at);
  noteExpired(file, regime, files.positions, problems);
  const positions = [...file.values()].flatMap((held) => [...held.values()].filter((position) => !isFlat(position)));
  return { regime, structure, names, positions, deltasAhead: deltas.filter((delta) => delta.date > date) };
}

/** Tests a book against every limit and reporting level, with the same domain code as the service. */
export function checkBook(book: FileBook): CheckResult {
  const schedule = new LimitSchedule(book.regime);
  const exposures = ExposureSheet.of(book.positions, book);
  const reporting = new ReportingSheet(book);
  for (const position of book.positions) reporting.add(position);
  const unpriced = new Set([...exposures].flatMap(({ tally }) => [...(tally.unpriced?.keys() ?? [])]));
  const held = [...new Set(book.positions.map(({ series }) => series))].map((key) => book.regime.profile(key));
  const assumed = held.flatMap(readingsOf).filter(({ confidence }) => confidence === 'assumed');
  return {
    schedule,
    missingDeltas: [...unpriced].map((key) => book.regime.profile(key).name).sort(),
    assumptions: [...new Set(assumed.map(({ source }) => source))].sort(),
    usages: [...exposures]
      .flatMap((entry) => usagesOf(entry, schedule))
      .sort(worstFirst)
      .map((usage) => ({ ...usage, flags: flagsOf(usage, book) })),
    reportable: reporting.reportable((party, family) => {
      const entry = exposures.find(party, lineOf(family, 'NET_DELTA'));
      return entry !== undefined && isFullyReportable(entry, schedule);
    }),
  };
}

/** Projects a book over the business days ahead, as the service does. */
export function checkAhead({ regime, structure, positions, deltasAhead }: FileBook, days: number): AheadResult {
  const horizon = new Horizon({ regime, structure, schedule: new LimitSchedule(regime) }, days, deltasAhead);
  const projection = new Projection(horizon);
  for (const position of positions) projection.add(position);
  const unclear = projection.parties.flatMap((party) =>
    projection.outlooksOf(party).filter(({ worst }) => worst.status === 'BREACH' || worst.status === 'UNKNOWN'),
  );
  const breaches = unclear.flatMap(({ breach }) => (breach ? [findingOf(breach)] : []));
  return { days, lastDate: horizon.lastDate, breaches: breaches.sort(soonestFirst), isClear: unclear.length === 0 };
}

function readingsOf({ terms, expiry }: SeriesProfile): Provenance[] {
  return [...terms.flatMap(({ readings }) => readings), ...(expiry ? [expiry.reading] : [])];
}
