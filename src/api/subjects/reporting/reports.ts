import { Arg, Args, ArgsType, Ctx, FieldResolver, ID, InputType, Mutation, Query, Resolver, Root } from 'type-graphql';
import { comparedLines, goneLines, lineKey } from '../../../domain/reporting/reports';
import type { IsoDate } from '../../../domain/time';
import { mapPage, pageOf, type Page } from '../../../services/paging';
import { fileReports, findReport, listReports, type Filing } from '../../../services/reporting/reports';
import type { ReportState } from '../../../store/reporting/reports';
import {
  Allow,
  attempt,
  connectionOf,
  DateScalar,
  Has,
  MayHave,
  PageArgs,
  payloadOf,
  type Context,
  type Payload,
} from '../../kit';
import { ProductFamily } from '../families';
import { familiesInDoubt, IN_DOUBT } from './doubts';
import { GoneReportLine, Report, ReportHolding, ReportLine, reportOf, ReportStateEnum } from './report-types';

const ReportConnection = connectionOf('Report', () => Report);
const ReportLineConnection = connectionOf('ReportLine', () => ReportLine);
const GoneReportLineConnection = connectionOf('GoneReportLine', () => GoneReportLine);
const ReportHoldingConnection = connectionOf('ReportHolding', () => ReportHolding);
const ReportsFilePayload = payloadOf('ReportsFile', { reports: [() => [Report], 'The reports as they now stand.'] });

@ArgsType()
class ReportsArgs extends PageArgs {
  @MayHave(() => DateScalar, 'Only this trading day.')
  tradingDay?: IsoDate | null;

  @MayHave(() => String, 'Only this party.')
  party?: string | null;

  @MayHave(() => [ReportStateEnum], 'Only these states. By default, all but SUPERSEDED.')
  state?: ReportState[] | null;
}

@InputType({ description: 'Reports that were sent to the exchange together.' })
class ReportsFileInput implements Filing {
  @Has(() => [ID], 'The versions that were sent: at most 1,000.')
  ids!: string[];

  @Has(() => String, "The exchange's or the firm's reference.")
  reference!: string;
}

@Resolver(() => Report)
export class ReportResolver {
  @Allow('VIEWER')
  @Query(() => Report, { nullable: true, description: 'One version of a large open position report.' })
  async report(
    @Ctx() { app, view }: Context,
    @Arg('id', () => ID, { description: "The version's id." }) id: string,
  ): Promise<Report | null> {
    const report = await findReport(app, await view(), id);
    return report && reportOf(report);
  }

  @Allow('VIEWER')
  @Query(() => ReportConnection, {
    description: 'Large open position reports: newest day first, then by party and version.',
  })
  async reports(@Ctx() { app, view }: Context, @Args(() => ReportsArgs) args: ReportsArgs): Promise<Page<Report>> {
    return mapPage(await listReports(app, await view(), args), reportOf);
  }

  @Allow('OPERATOR')
  @Mutation(() => ReportsFilePayload, {
    description: 'Records that reports were filed, all or none. Headroom itself sends nothing to the exchange.',
  })
  reportsFile(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => ReportsFileInput, { description: 'The filing.' }) input: ReportsFileInput,
  ): Promise<Payload<{ reports: Report[] }>> {
    return attempt(['input'], async () => ({ reports: (await fileReports(app, actor, input)).map(reportOf) }));
  }

  @FieldResolver(() => [ProductFamily], { description: IN_DOUBT })
  familiesInDoubt(@Root() { tradingDay }: Report, @Ctx() context: Context): Promise<ProductFamily[]> {
    return familiesInDoubt(context, tradingDay);
  }

  @FieldResolver(() => ReportLineConnection, { description: 'What is reportable, by family and bucket.' })
  async lines(@Root() { contents }: Report, @Args(() => PageArgs) args: PageArgs): Promise<Page<ReportLine>> {
    const page = await pageOf(args, comparedLines(contents), lineKey);
    return mapPage(page, (line) => ({ ...line, family: { code: line.family } }));
  }

  @FieldResolver(() => GoneReportLineConnection, { description: 'What is no longer reportable, by family and bucket.' })
  async gone(@Root() { contents }: Report, @Args(() => PageArgs) args: PageArgs): Promise<Page<GoneReportLine>> {
    const page = await pageOf(args, goneLines(contents), lineKey);
    return mapPage(page, ({ family, bucket, contracts }) => ({
      family: { code: family },
      bucket,
      previousContracts: contracts,
    }));
  }
}

@Resolver(() => ReportLine)
export class ReportLineResolver {
  @FieldResolver(() => ReportHoldingConnection, { description: 'The accounts and series that make it up.' })
  holdings(@Root() { holdings }: ReportLine, @Args(() => PageArgs) args: PageArgs): Promise<Page<ReportHolding>> {
    return pageOf(args, holdings, ({ account, series }) => `${account}\n${series}`);
  }
}
