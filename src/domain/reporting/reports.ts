import type { Counting } from '../limits/sheet';
import { entryOf, groupBy } from '../maps';
import type { Holding, Position } from '../positions';
import { compareText } from '../text';
import { ReportingSheet, type ReportablePosition } from './reportable';

/** One account's part of a line, with whom it is held for. */
export interface ReportHolding extends Holding {
  readonly account: string;
  readonly holder: string;
  readonly holderName: string;
  readonly series: string;
}

export interface ReportLine extends Omit<ReportablePosition, 'party'> {
  readonly holdings: readonly ReportHolding[];
}

/** What is remembered of a line of the trading day before. */
export type EarlierLine = Pick<ReportLine, 'family' | 'bucket' | 'contracts'>;

export const lineKey = ({ family, bucket }: Pick<ReportLine, 'family' | 'bucket'>): string => `${family} ${bucket}`;

/** The lines of those of `parties` that have any. `positions` holds all that is beneath them. Holders bear their codes as names. */
export function reportLines(
  positions: readonly Position[],
  parties: ReadonlySet<string>,
  counting: Counting,
  reportsAll: (party: string, family: string) => boolean,
): Map<string, ReportLine[]> {
  const { structure, regime } = counting;
  const sheet = new ReportingSheet(counting, parties);
  for (const position of positions) sheet.add(position);

  const reports = new Map<string, Map<string, ReportLine & { holdings: ReportHolding[] }>>();
  for (const { party, ...line } of sheet.reportable(reportsAll)) {
    entryOf(reports, party, () => new Map()).set(lineKey(line), { holdings: [], ...line });
  }
  for (const [account, held] of groupBy(positions, (position) => position.account)) {
    const above = structure.partiesAbove(account).flatMap((party) => reports.get(party) ?? []);
    const holder = structure.account(account).party;
    for (const position of above.length > 0 ? held : []) {
      const bucket = sheet.countedIn(position);
      const { series, long, short } = position;
      for (const lines of above) {
        const holdings = bucket && lines.get(lineKey(bucket))?.holdings;
        holdings?.push({ account, holder, holderName: holder, series: regime.profile(series).name, long, short });
      }
    }
  }
  for (const lines of reports.values()) {
    for (const { holdings } of lines.values()) {
      holdings.sort((a, b) => compareText(a.account, b.account) || compareText(a.series, b.series));
    }
  }
  return new Map([...reports].map(([party, lines]) => [party, [...lines.values()]]));
}

/** Whether two versions report the same. A holder that was only renamed makes no new version. */
export function sameLines(a: readonly ReportLine[], b: readonly ReportLine[]): boolean {
  const spell = (lines: readonly ReportLine[]): string =>
    JSON.stringify(
      lines.map((line) => [
        lineKey(line),
        line.reason,
        line.holdings.map(({ account, holder, series, long, short }) => [account, holder, series, long, short]),
      ]),
    );
  return spell(a) === spell(b);
}

export type LineChange = 'NEW' | 'CHANGED' | 'UNCHANGED';

export interface ComparedLine extends ReportLine {
  readonly change: LineChange;
  readonly previousContracts: number | null;
}

export interface Contents {
  readonly lines: readonly ReportLine[];
  readonly previous: readonly EarlierLine[];
}

export function comparedLines({ lines, previous }: Contents): ComparedLine[] {
  const before = new Map(previous.map((line) => [lineKey(line), line.contracts]));
  return lines.map((line) => {
    const previousContracts = before.get(lineKey(line)) ?? null;
    const change = previousContracts === null ? 'NEW' : previousContracts === line.contracts ? 'UNCHANGED' : 'CHANGED';
    return { ...line, change, previousContracts };
  });
}

/** What was reportable on the trading day before, and no longer is. */
export function goneLines({ lines, previous }: Contents): EarlierLine[] {
  const standing = new Set(lines.map(lineKey));
  return previous.filter((line) => !standing.has(lineKey(line)));
}
