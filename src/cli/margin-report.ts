import type { Decimal } from '../domain/decimal';
import { formatFixed } from '../domain/fixed';
import type { LimitStatus } from '../domain/limits/usage';
import { COMPONENTS, inCents, type Components, type Margin } from '../domain/margin/components';
import type { IsoDate } from '../domain/time';
import { describeProblem, type Problem, type Problems } from '../files/problems';
import type { MarginCheck, ParticipantCheck } from '../services/margin/check';
import { formatTable } from './table';

const AMOUNTS = [
  'grossMargin',
  'netMargin',
  'grossLimit',
  'netLimit',
  'additionalMargin',
  'capital',
  'grossExcess',
  'netExcess',
  'capitalToCure',
] as const;

interface CommodityRow extends Record<keyof Components, string> {
  measure: 'GROSS' | 'NET';
  commodity: string;
  currency: string;
  rate: string | null;
}

interface ParticipantRow extends Record<(typeof AMOUNTS)[number], string | null> {
  participant: string;
  status: LimitStatus;
  commodities: CommodityRow[];
  missingSeries: string[];
  missingRates: readonly string[];
}

/** What `margin --json` prints. Keys may be added, and never removed or changed. */
export interface MarginReport {
  date: IsoDate;
  riskParametersDate: IsoDate | null;
  participants: ParticipantRow[];
  assumptions: readonly string[];
  problems: Problem[];
  errorCount: number;
  noticeCount: number;
}

const MAX_NAMED_SERIES = 10;

const textOf = (value: Decimal | null): string | null => value?.toFixed() ?? null;

function mapKeys<Key extends string, Value>(keys: readonly Key[], valueOf: (key: Key) => Value): Record<Key, Value> {
  return Object.fromEntries(keys.map((key) => [key, valueOf(key)])) as Record<Key, Value>;
}

export function marginReport(date: IsoDate, result: MarginCheck | null, problems: Problems): MarginReport {
  return {
    date: result?.regime.date ?? date,
    riskParametersDate: result?.parameters.date ?? null,
    participants: result?.participants.map((participant) => participantRow(participant, result)) ?? [],
    assumptions: result?.assumptions ?? [],
    problems: problems.listed,
    errorCount: problems.counts.ERROR,
    noticeCount: problems.counts.NOTICE,
  };
}

function participantRow(check: ParticipantCheck, { regime }: MarginCheck): ParticipantRow {
  const { participant, status, estimate } = check;
  return {
    participant,
    ...mapKeys(AMOUNTS, (key) => textOf(check[key])),
    status,
    commodities: [...commodityRows('GROSS', estimate.gross), ...commodityRows('NET', estimate.net)],
    missingSeries: estimate.gross.missingSeries.map((key) => regime.profile(key).name),
    missingRates: estimate.gross.missingRates,
  };
}

function commodityRows(measure: CommodityRow['measure'], { commodities }: Margin): CommodityRow[] {
  return commodities.map((part) => ({
    measure,
    commodity: part.commodity,
    currency: part.currency,
    rate: part.rate === null ? null : formatFixed(part.rate),
    ...mapKeys(COMPONENTS, (key) => inCents(part[key]).toFixed()),
  }));
}

export function printMarginReport(report: MarginReport): void {
  const { date, participants, assumptions, problems, errorCount, noticeCount } = report;
  for (const problem of problems) console.error(describeProblem(problem));
  const unlisted = errorCount + noticeCount - problems.length;
  if (unlisted > 0) console.error(`… and ${unlisted} more.`);
  if (errorCount > 0) return;

  console.log(`Margin at the close of ${date}, in HKD. It is an estimate, and not HKCC's own figure.\n`);
  if (participants.length === 0) return console.log('There are no positions for HKCC to margin.');
  console.log(`${participantTable(participants)}\n`);
  for (const advice of participants.flatMap(adviceOn)) console.log(`${advice}\n`);
  const parts = participants.flatMap(({ participant, commodities }) =>
    commodities.map((row) => ({ ...row, participant })),
  );
  if (parts.length > 0) console.log(`${commodityTable(parts)}\n`);
  console.log(['Assumed, not confirmed:', ...assumptions].join('\n- '));
}

function adviceOn({ participant, capital, missingSeries, missingRates }: ParticipantRow): string[] {
  const rest = missingSeries.length - MAX_NAMED_SERIES;
  const names = missingSeries.slice(0, MAX_NAMED_SERIES).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
  return [
    ...(capital === null ? [`${participant} has no capital. Give it with --capital ${participant}=HKD.`] : []),
    ...(missingSeries.length > 0 ? [`${participant} holds series with no risk array: ${names}.`] : []),
    ...missingRates.map(
      (currency) => `${participant} needs a rate for ${currency}. Give it with --rate ${currency}=HKD.`,
    ),
  ];
}

function participantTable(rows: readonly ParticipantRow[]): string {
  const figures = [
    ['Gross margin', 'grossMargin'],
    ['Gross limit', 'grossLimit'],
    ['Net margin', 'netMargin'],
    ['Net limit', 'netLimit'],
    ['Additional margin', 'additionalMargin'],
    ['Capital to cure', 'capitalToCure'],
  ] as const;
  return formatTable<ParticipantRow>(
    [
      { heading: 'Status', text: (row) => row.status },
      { heading: 'Participant', text: (row) => row.participant },
      ...figures.map(([heading, key]) => ({ heading, figure: true, text: (row: ParticipantRow) => row[key] })),
    ],
    rows,
  );
}

const COMPONENT_HEADINGS: Record<keyof Components, string> = {
  scanRisk: 'Scan',
  spreadCharge: 'Spread',
  spotCharge: 'Spot',
  credit: 'Credit',
  shortOptionTopUp: 'Minimum',
  longOptionRelief: 'Cap',
  margin: 'Margin',
};

function commodityTable(rows: readonly (CommodityRow & { participant: string })[]): string {
  return formatTable<(typeof rows)[number]>(
    [
      { heading: 'Participant', text: (row) => row.participant },
      { heading: 'Measure', text: (row) => row.measure },
      { heading: 'Commodity', text: (row) => `${row.commodity} (${row.currency})` },
      ...COMPONENTS.map((key) => ({
        heading: COMPONENT_HEADINGS[key],
        figure: true,
        text: (row: CommodityRow) => row[key],
      })),
    ],
    rows,
  );
}
