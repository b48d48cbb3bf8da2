import { Arg, Args, Ctx, InputType, Mutation, Query, Resolver } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import { thresholdKey } from '../../../domain/limits/thresholds';
import { setThreshold, type ThresholdRequest } from '../../../services/limits/thresholds';
import { mapPage, pageOf, type Page } from '../../../services/paging';
import {
  Allow,
  attempt,
  connectionOf,
  DecimalScalar,
  MayHave,
  PageArgs,
  payloadOf,
  Shape,
  type Context,
  type Payload,
} from '../../kit';
import { ProductFamily } from '../families';
import { Party } from '../parties';

@Shape(
  'WarningThreshold',
  "Where WARNING starts. The most specific stands: party and family, party, family, the firm's, then 0.8.",
)
class WarningThreshold {
  @MayHave(() => Party, 'Null for every party.')
  party!: Party | null;

  @MayHave(() => ProductFamily, 'Null for every family.')
  family!: ProductFamily | null;

  @MayHave(() => DecimalScalar, 'The share of the limit. Null if the setting was just cleared.')
  share!: Decimal | null;
}

@InputType({ description: "A warning threshold. With neither party nor family it is the firm's." })
class WarningThresholdInput implements ThresholdRequest {
  @MayHave(() => String, "A party's code.")
  party?: string | null;

  @MayHave(() => String, "A family's code.")
  family?: string | null;

  @MayHave(() => DecimalScalar, 'The share of the limit, such as 0.75. None clears the setting.')
  share?: Decimal | null;
}

const ThresholdConnection = connectionOf('WarningThreshold', () => WarningThreshold);
const ThresholdPayload = payloadOf('WarningThreshold', { warningThreshold: [() => WarningThreshold, 'The setting.'] });

function thresholdNode({ party, family, share }: ThresholdRequest): WarningThreshold {
  return {
    party: party == null ? null : { code: party },
    family: family == null ? null : { code: family },
    share: share ?? null,
  };
}

@Resolver()
export class ThresholdResolver {
  @Allow('VIEWER')
  @Query(() => ThresholdConnection, { description: 'The thresholds that have been set.' })
  async warningThresholds(
    @Ctx() { view }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<WarningThreshold>> {
    const { schedule, scope } = await view();
    const inSight = schedule.thresholds.all.filter(({ party }) => party === null || scope.seesParty(party));
    return mapPage(await pageOf(page, inSight, ({ party, family }) => thresholdKey(party, family)), thresholdNode);
  }

  @Allow('OPERATOR')
  @Mutation(() => ThresholdPayload, { description: 'Sets or clears a warning threshold. Statuses follow at once.' })
  warningThresholdSet(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => WarningThresholdInput, { description: 'The threshold.' }) input: WarningThresholdInput,
  ): Promise<Payload<{ warningThreshold: WarningThreshold }>> {
    return attempt(['input'], () =>
      setThreshold(app, actor, input).then(() => ({ warningThreshold: thresholdNode(input) })),
    );
  }
}
