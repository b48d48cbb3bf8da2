import { Args, ArgsType, Ctx, InputType, Int, Query, Resolver } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import type { Fixed } from '../../../domain/fixed';
import type { LimitBasis, LimitKind } from '../../../domain/limits/lines';
import type { LimitStatus } from '../../../domain/limits/usage';
import type { Comparison, SupposedLimitRequest } from '../../../domain/orders/supposition';
import { whatIf, type WhatIfRequest } from '../../../services/orders/what-if';
import { mapPage, type Page } from '../../../services/paging';
import { Allow, connectionOf, DecimalScalar, Has, MayHave, PageArgs, Shape, type Context } from '../../kit';
import { LimitKindEnum } from '../families';
import { LimitBasisEnum, LimitStatusEnum, PartyLimit, usageNode } from '../limits/types';
import { OrderInput } from './checks';

@InputType({ description: 'A delta to try in the place of the one in use.' })
class WhatIfDeltaInput {
  @Has(() => String, 'An HKATS name. A mini option follows its standard series, if that has a delta.')
  series!: string;

  @Has(() => DecimalScalar, 'From 0 to 1 for a call, and from -1 to 0 for a put.')
  delta!: Decimal;
}

@InputType({ description: 'A limit to try in the place of the one in force.' })
class WhatIfLimitInput implements SupposedLimitRequest {
  @Has(() => String, "The family's code.")
  family!: string;

  @Has(() => DecimalScalar, 'The limit, 0 or more.')
  limit!: Decimal;

  @MayHave(() => String, "Every party by default. A party's own stands over one for all.")
  party?: string | null;

  @MayHave(() => LimitKindEnum, 'By default the net limit, or for stock options both directions.')
  kind?: LimitKind | null;

  @MayHave(() => LimitBasisEnum, 'REGULATORY by default.')
  basis?: LimitBasis | null;
}

@ArgsType()
class WhatIfArgs extends PageArgs implements WhatIfRequest {
  @MayHave(() => String, "Only this party's limits. By default, those of the whole book.")
  party?: string | null;

  @MayHave(() => [OrderInput], 'Trades to apply in order, at most 10,000. Prices are ignored.')
  trades?: OrderInput[] | null;

  @MayHave(() => [WhatIfDeltaInput], 'At most 10,000.')
  deltas?: WhatIfDeltaInput[] | null;

  @MayHave(() => [WhatIfLimitInput], 'At most 100.')
  limits?: WhatIfLimitInput[] | null;
}

@Shape('WhatIfFigures', 'An exposure against its limit.')
class WhatIfFigures {
  @MayHave(() => DecimalScalar, 'Signed where the limit is net. Null when an input is missing.')
  exposure!: Fixed | null;

  @MayHave(() => DecimalScalar, 'Null when it is not known.')
  limit!: Fixed | null;

  @MayHave(() => DecimalScalar, 'The limit less the size of the exposure. Negative in a breach.')
  headroom!: Fixed | null;

  @Has(() => LimitStatusEnum, 'How it stands.')
  status!: LimitStatus;
}

@Shape('WhatIfUsage', "One party's limit, as it stands and as it would.")
class WhatIfUsage extends PartyLimit {
  @MayHave(() => WhatIfFigures, 'As it stands. Null for an internal limit that the party does not have.')
  before!: WhatIfFigures | null;

  @Has(() => WhatIfFigures, 'As it would stand.')
  after!: WhatIfFigures;
}

const WhatIfUsageConnection = connectionOf('WhatIfUsage', () => WhatIfUsage);

@Shape('WhatIf', 'What some trades, deltas and limits would do.')
class WhatIf {
  @Has(() => WhatIfUsageConnection, 'The limits that they affect, by the status after, worst first, and then by party.')
  usages!: Page<WhatIfUsage>;

  @Has(() => Int, 'How many limits they affect, on all pages.')
  affected!: number;

  @Has(() => Int, 'How many of those would go into breach.')
  breachesOpened!: number;

  @Has(() => Int, 'How many would come out of breach, to a known status.')
  breachesClosed!: number;
}

function comparisonNode({ before, after }: Comparison): WhatIfUsage {
  const node = usageNode(after);
  return { ...node, before: before && usageNode(before), after: node };
}

@Resolver()
export class WhatIfResolver {
  @Allow('VIEWER')
  @Query(() => WhatIf, {
    description: 'Tries trades, other deltas and other limits on the positions held now. Changes nothing.',
  })
  async whatIf(@Ctx() { app, actor }: Context, @Args(() => WhatIfArgs) args: WhatIfArgs): Promise<WhatIf> {
    const outcome = await whatIf(app, actor, args);
    return { ...outcome, usages: mapPage(outcome.usages, comparisonNode) };
  }
}
