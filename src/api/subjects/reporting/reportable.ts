import { Args, Ctx, Float, Query, Resolver } from 'type-graphql';
import type { ReportingReason } from '../../../domain/reporting/reportable';
import { mapPage, type Page } from '../../../services/paging';
import { listReportable } from '../../../services/reporting/reportable';
import { Allow, connectionOf, enumType, Has, Shape, type Context } from '../../kit';
import { ProductFamily } from '../families';
import { PartyFamilyArgs } from '../limits/types';
import { Party } from '../parties';
import { RuleValue } from '../provenance';
import { familiesInDoubt, IN_DOUBT } from './doubts';

export const ReportingReasonEnum = enumType<ReportingReason>('ReportingReason', 'Why a position is reportable.', {
  LEVEL: 'It reaches its reporting level.',
  SIXTY_PERCENT: "Only because the party has been above 60% of the family's limit in this trading day.",
});

export const REPORTING_BUCKET = 'The month for stock contracts, and the series name for the rest.';

@Shape('ReportedFigures', 'What is told of any large open position.')
export abstract class ReportedFigures {
  @Has(() => ProductFamily, 'Its family.')
  family!: ProductFamily;

  @Has(() => String, REPORTING_BUCKET)
  bucket!: string;

  @Has(() => Float, 'Contracts held long. A sum over accounts can outgrow an Int.')
  long!: number;

  @Has(() => Float, 'Contracts held short.')
  short!: number;

  @Has(() => Float, 'Long plus short.')
  contracts!: number;

  @Has(() => ReportingReasonEnum, 'Why it is reportable.')
  reason!: ReportingReason;

  @Has(() => RuleValue, 'The fewest contracts that are reportable by level.')
  level!: RuleValue;

  @Has(
    () => [String],
    'Omnibus accounts in it that are not broken down, and whose long or short side alone is reportable.',
  )
  omnibusAccounts!: readonly string[];
}

@Shape('ReportablePosition', "A party's large open position, in plain contracts.")
class ReportablePosition extends ReportedFigures {
  @Has(() => Party, 'The party that holds or controls it.')
  party!: Party;
}

@Shape('ReportablePositionConnection', 'One page of ReportablePosition.')
class ReportableConnection extends connectionOf('PlainReportablePosition', () => ReportablePosition) {
  @Has(() => [ProductFamily], IN_DOUBT)
  familiesInDoubt!: readonly ProductFamily[];
}

@Resolver()
export class ReportableResolver {
  @Allow('VIEWER')
  @Query(() => ReportableConnection, {
    description: 'What would be reported if the trading day ended now, by party, family and bucket.',
  })
  async reportablePositions(
    @Ctx() context: Context,
    @Args(() => PartyFamilyArgs) args: PartyFamilyArgs,
  ): Promise<Page<ReportablePosition> & ReportableConnection> {
    const found = await listReportable(context.app, await context.view(), args);
    const page = mapPage(found, (position) => ({
      ...position,
      party: { code: position.party },
      family: { code: position.family },
    }));
    return { ...page, familiesInDoubt: await familiesInDoubt(context) };
  }
}
