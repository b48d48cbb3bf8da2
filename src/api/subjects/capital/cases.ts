import type { GraphQLResolveInfo } from 'graphql';
import { Arg, Args, ArgsType, Ctx, ID, Info, InputType, Mutation, Query, Resolver } from 'type-graphql';
import type { CaseState } from '../../../domain/capital/cases';
import { describeCase } from '../../../domain/capital/wording';
import type { Regime } from '../../../domain/regime';
import type { IsoDate } from '../../../domain/time';
import { extendCase, findCase, listCases, type ExtensionRequest } from '../../../services/capital/cases';
import { mapPage } from '../../../services/paging';
import type { RemedialCaseRow } from '../../../store/entities/capital';
import {
  Allow,
  attempt,
  DateScalar,
  DateTimeScalar,
  enumType,
  Has,
  MayHave,
  PageArgs,
  payloadOf,
  Shape,
  type Context,
  type Payload,
} from '../../kit';
import { Party } from '../parties';
import { monitoredConnectionOf, readMonitored, type MonitoredPage } from './monitored';
import { CapitalAssessment } from './participant-types';

const CaseStateEnum = enumType<CaseState>('RemedialCaseState', 'Where a remedial case stands.', {
  IMMEDIATE: 'The additional margin is not paid in full, so capital must be raised at once.',
  IN_GRACE: 'The additional margin is paid, and the grace is running.',
  EXTENDED: 'The clearing house has granted a later deadline.',
  CURED: 'The participant is within both limits again.',
  OVERDUE: 'The deadline has come. The excess must be closed out or transferred.',
});

@Shape('RemedialCase', 'An unbroken run over a capital-based limit, from the day close that found it.')
export class RemedialCase extends CapitalAssessment {
  @Has(() => ID, "Its id, which its events carry as their cause's reference.")
  id!: string;

  @Has(() => Party, 'The participant.')
  party!: Party;

  @Has(() => CaseStateEnum, 'Where it stands.')
  state!: CaseState;

  @Has(() => String, 'The same in words, with what must be done.')
  summary!: string;

  @Has(() => DateScalar, 'The day whose close opened it.')
  foundOn!: IsoDate;

  @Has(() => DateScalar, 'The latest close that was over, which the amounts are of.')
  closeDate!: IsoDate;

  @Has(() => Boolean, "It will be worked out again when the day's own risk parameter file is loaded.")
  provisional!: boolean;

  @MayHave(() => DateTimeScalar, 'The day close at which it is overdue. Null if the calendar does not reach that far.')
  deadline!: Date | null;

  @MayHave(() => DateScalar, 'The day of that close.')
  deadlineOn!: IsoDate | null;

  @MayHave(() => DateScalar, 'The day of the deadline if the additional margin is paid.')
  graceEndsOn!: IsoDate | null;

  @MayHave(() => String, 'Why a date cannot be given, and how to mend that.')
  deadlineProblem!: string | null;

  @MayHave(() => DateScalar, 'The last day of an extension.')
  extendedTo!: IsoDate | null;

  @MayHave(() => String, 'The conditions of that extension.')
  extensionConditions!: string | null;

  @MayHave(() => DateScalar, 'The day that it was cured.')
  curedOn!: IsoDate | null;

  @Has(() => DateTimeScalar, 'When it was opened.')
  openedAt!: Date;

  @Has(() => DateTimeScalar, 'When it last changed.')
  changedAt!: Date;
}

export function caseNode(row: RemedialCaseRow, { rulebook }: Regime): RemedialCase {
  const deadline = row.deadlineOn === null ? null : rulebook.sessions.dayClose(row.deadlineOn);
  return { ...row, party: { code: row.participant }, deadline, summary: describeCase(row) };
}

@ArgsType()
class CasesArgs extends PageArgs {
  @MayHave(() => String, "Only this participant's.")
  participant?: string | null;

  @MayHave(() => [CaseStateEnum], 'Only those in one of these states.')
  state?: CaseState[] | null;
}

@InputType({ description: 'An extension that the clearing house has granted.' })
class RemedialExtensionInput implements ExtensionRequest {
  @Has(() => ID, "The case's id.")
  id!: string;

  @Has(() => DateScalar, 'A business day. Its close is the new deadline.')
  until!: IsoDate;

  @MayHave(() => String, 'The conditions that it is subject to.')
  conditions?: string | null;
}

const CaseConnection = monitoredConnectionOf('RemedialCase', () => RemedialCase);
const CasePayload = payloadOf('RemedialCase', { remedialCase: [() => RemedialCase, 'The case as it now stands.'] });

@Resolver()
export class RemedialCaseResolver {
  @Allow('VIEWER')
  @Query(() => CaseConnection, { description: 'Remedial cases, newest first.' })
  async remedialCases(
    @Ctx() context: Context,
    @Args(() => CasesArgs) args: CasesArgs,
    @Info() info: GraphQLResolveInfo,
  ): Promise<MonitoredPage<RemedialCase>> {
    const view = await context.view();
    return readMonitored(context.app, info, async () =>
      mapPage(await listCases(context.app, view, args), (row) => caseNode(row, view.regime)),
    );
  }

  @Allow('VIEWER')
  @Query(() => RemedialCase, {
    nullable: true,
    description: 'One remedial case. It lags while `remedialCases` is not `upToDate`.',
  })
  async remedialCase(
    @Ctx() context: Context,
    @Arg('id', () => ID, { description: 'Its id.' }) id: string,
  ): Promise<RemedialCase | null> {
    const view = await context.view();
    const row = await findCase(context.app, view, id);
    return row && caseNode(row, view.regime);
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => CasePayload, { description: "Records an extension of a case's deadline." })
  remedialCaseExtend(
    @Ctx() { app, actor, view }: Context,
    @Arg('input', () => RemedialExtensionInput, { description: 'The extension.' }) input: RemedialExtensionInput,
  ): Promise<Payload<{ remedialCase: RemedialCase }>> {
    return attempt(['input'], async () => ({
      remedialCase: caseNode(await extendCase(app, actor, input), (await view()).regime),
    }));
  }
}
