import { Float, ID, Int } from 'type-graphql';
import type * as domain from '../../../domain/reporting/reports';
import type { IsoDate } from '../../../domain/time';
import type { Report as StoredReport } from '../../../services/reporting/reports';
import type { ReportState } from '../../../store/reporting/reports';
import { DateScalar, DateTimeScalar, enumType, Has, MayHave, Shape } from '../../kit';
import { ProductFamily } from '../families';
import { Party } from '../parties';
import { Reading } from '../provenance';
import { ReportedFigures, REPORTING_BUCKET } from './reportable';

export const ReportStateEnum = enumType<ReportState>('ReportState', 'Where a report stands.', {
  DUE: 'It must be filed, and its deadline has not come.',
  OVERDUE: 'Its deadline has come, and it is not filed.',
  FILED: 'Someone has recorded that it was filed.',
  SUPERSEDED: 'An amended version replaces it.',
  NOT_REQUIRED: 'Nothing is reportable, and nothing filed has to be withdrawn. It only tells what is gone.',
});

const LineChangeEnum = enumType<domain.LineChange>(
  'ReportLineChange',
  "A line against its family's trading day before.",
  {
    NEW: 'It was in no report then.',
    CHANGED: 'It had another number of contracts.',
    UNCHANGED: 'It had as many contracts.',
  },
);

@Shape('ReportHolding', "One account's part of a line, with whom it is held for.")
export class ReportHolding implements domain.ReportHolding {
  @Has(() => String, "The account's code.")
  account!: string;

  @Has(() => String, 'The code of its holder at the close. One out of this key\'s sight shows as "(hidden)".')
  holder!: string;

  @Has(() => String, "The holder's name when this version was made.")
  holderName!: string;

  @Has(() => String, "The series' name.")
  series!: string;

  @Has(() => Int, 'Contracts held long.')
  long!: number;

  @Has(() => Int, 'Contracts held short.')
  short!: number;
}

@Shape('ReportLine', 'One large open position in a report, in plain contracts.')
export class ReportLine extends ReportedFigures {
  @Has(() => LineChangeEnum, 'How it compares with the trading day before.')
  change!: domain.LineChange;

  @MayHave(() => Float, 'The contracts reported then.')
  previousContracts!: number | null;

  holdings!: readonly ReportHolding[];
}

@Shape('GoneReportLine', 'A position that was reportable on the trading day before, and no longer is.')
export class GoneReportLine {
  @Has(() => ProductFamily, 'Its family.')
  family!: ProductFamily;

  @Has(() => String, REPORTING_BUCKET)
  bucket!: string;

  @Has(() => Float, 'The contracts reported then.')
  previousContracts!: number;
}

@Shape('ReportFiling', 'The record that a report was sent to the exchange.')
class ReportFiling {
  @Has(() => String, "The exchange's or the firm's reference.")
  reference!: string;

  @Has(() => String, 'The name of the key that recorded it.')
  by!: string;

  @Has(() => DateTimeScalar, 'When it was recorded.')
  at!: Date;

  @Has(() => Boolean, 'Whether that was after the deadline.')
  late!: boolean;
}

@Shape('Report', "One version of one party's large open positions at one close. GET /reports/ID downloads it.")
export class Report {
  @Has(() => ID, "This version's id.")
  id!: string;

  @Has(() => DateScalar, 'The trading day that it is the close of.')
  tradingDay!: IsoDate;

  @Has(() => Party, 'The party that holds or controls the positions.')
  party!: Party;

  @Has(() => String, "The party's name when this version was made.")
  partyName!: string;

  @Has(() => Int, 'From 1. Each amendment adds one.')
  version!: number;

  @Has(() => ReportStateEnum, 'Where it stands now.')
  state!: ReportState;

  @MayHave(() => DateTimeScalar, 'Its deadline, by the calendar as it is now. Null if the calendar lacks that year.')
  dueAt!: Date | null;

  @MayHave(() => String, 'Why `dueAt` is null. The state then goes by the earliest that the deadline can be.')
  deadlineProblem!: string | null;

  @Has(() => Reading, 'Where the rule for the deadline comes from.')
  deadlineReading!: Reading;

  @Has(() => DateTimeScalar, 'When this version was made.')
  createdAt!: Date;

  @MayHave(() => DateTimeScalar, 'When the next version was.')
  supersededAt!: Date | null;

  @MayHave(() => ReportFiling, 'The filing of this version.')
  filing!: ReportFiling | null;

  contents!: domain.Contents;
}

export function reportOf({ lines, previous, deadline, ...report }: StoredReport): Report {
  const { filingReference: reference, filedBy: by, filedAt: at } = report;
  return {
    ...report,
    party: { code: report.party },
    dueAt: deadline.problem ? null : deadline.earliest,
    deadlineProblem: deadline.problem,
    deadlineReading: deadline,
    filing: reference && by && at ? { reference, by, at, late: at > deadline.earliest } : null,
    contents: { lines, previous },
  };
}
