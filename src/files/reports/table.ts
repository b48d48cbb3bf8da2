import { InputError, quoted } from '../../domain/errors';
import { comparedLines, goneLines, type Contents } from '../../domain/reporting/reports';
import type { IsoDate } from '../../domain/time';
import type { Cell, Table } from './writing';

/** A row for each line, or for each account and series within a line. */
export const ROW_KINDS = ['lines', 'holdings'] as const;

const REPORT = ['trading_day', 'party', 'party_name', 'family', 'bucket'] as const;
const HOLDING = ['account', 'holder', 'holder_name', 'series'] as const;
const FIGURES = ['long', 'short', 'contracts', 'reason', 'change'] as const;
const COLUMNS = {
  lines: [...REPORT, ...FIGURES, 'previous_contracts', 'version', 'report_id'],
  holdings: [...REPORT, ...HOLDING, ...FIGURES, 'version', 'report_id'],
} as const;
type Column = (typeof COLUMNS)[keyof typeof COLUMNS][number];
type Row = Partial<Record<Column, Cell>>;

export interface ReportLayout {
  readonly rows: (typeof ROW_KINDS)[number];
  /** Like `party:Client,contracts`: the columns wanted, in order, each with its heading if that is another. */
  readonly columns?: string | undefined;
  /** Whether what is no longer reportable has a row, with its figures blank. */
  readonly gone: boolean;
}

export interface PrintableReport extends Contents {
  readonly id: string;
  readonly tradingDay: IsoDate;
  readonly party: string;
  readonly partyName: string;
  readonly version: number;
}

export function reportTable(reports: readonly PrintableReport[], layout: ReportLayout): Table {
  const columns = columnsOf(layout);
  return {
    headings: columns.map(({ heading }) => heading),
    rows: reports.flatMap((report) =>
      rowsOf(report, layout).map((row) => columns.map(({ name }) => row[name] ?? null)),
    ),
  };
}

function columnsOf({ rows, columns }: ReportLayout): { name: Column; heading: string }[] {
  const known: readonly Column[] = COLUMNS[rows];
  return (columns?.split(',') ?? known).map((entry) => {
    const [given = '', ...heading] = entry.split(':');
    const name = known.find((column) => column === given.trim());
    if (!name)
      throw new InputError(`${quoted(given)} is not a column of ${rows}. The columns are ${known.join(', ')}.`);
    return { name, heading: heading.join(':').trim() || name };
  });
}

function rowsOf(report: PrintableReport, layout: ReportLayout): Row[] {
  const { id, tradingDay, party, partyName, version } = report;
  const head = { trading_day: tradingDay, party, party_name: partyName, version, report_id: id };
  const standing = comparedLines(report).flatMap((line): Row[] => {
    const { family, bucket, long, short, contracts, reason, change, previousContracts, holdings } = line;
    const row = { ...head, family, bucket, reason, change };
    if (layout.rows === 'lines') return [{ ...row, long, short, contracts, previous_contracts: previousContracts }];
    return holdings.map(({ holderName, ...held }) => ({
      ...row,
      ...held,
      holder_name: holderName,
      contracts: held.long + held.short,
    }));
  });
  const gone = (layout.gone ? goneLines(report) : []).map(({ family, bucket, contracts }) => ({
    ...head,
    family,
    bucket,
    change: 'GONE',
    previous_contracts: contracts,
  }));
  return [...standing, ...gone];
}
