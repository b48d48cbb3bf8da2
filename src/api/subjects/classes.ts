import { Arg, Args, ArgsType, Ctx, InputType, Int, Mutation, Query, Resolver } from 'type-graphql';
import type * as domain from '../../domain/classes';
import type { Decimal } from '../../domain/decimal';
import type { ContractKind } from '../../domain/series';
import type { IsoDate } from '../../domain/time';
import { listClasses, setClass, type ClassRequest } from '../../services/classes';
import type { Page } from '../../services/paging';
import {
  Allow,
  attempt,
  connectionOf,
  DateScalar,
  DecimalScalar,
  Has,
  MayHave,
  PageArgs,
  payloadOf,
  Shape,
  type Context,
  type Payload,
} from '../kit';
import { ContractKindEnum } from './series';

@Shape('StockClassTerms', 'The terms of a class.')
@InputType('StockClassTermsInput', { description: 'The terms of a class.' })
abstract class Terms {
  @Has(() => String, 'The HKATS root, such as TCH.')
  code!: string;

  @Has(() => ContractKindEnum, 'Options or futures.')
  kind!: ContractKind;

  @Has(() => String, 'The underlying stock, such as 00700.')
  stockCode!: string;

  @Has(() => DecimalScalar, 'Shares in one contract.')
  contractSize!: Decimal;

  @MayHave(() => Int, 'The limit that HKEX publishes. A temporary root has none.')
  positionLimit!: number | null;

  @MayHave(() => String, "The stock's name.")
  name!: string | null;

  @MayHave(() => String, 'For a temporary root, the root that it was adjusted from.')
  adjustedFrom!: string | null;
}

@Shape('StockClass', 'The terms of a stock option or stock futures class from one date on.')
class StockClass extends Terms implements domain.StockClass {
  @Has(() => DateScalar, 'They start at 03:00 on this date.')
  effectiveFrom!: IsoDate;
}

@InputType({ description: "A class's terms from one date on. They replace any with the same root, kind and date." })
class StockClassInput extends Terms implements ClassRequest {
  @MayHave(() => DateScalar, 'The business date by default.')
  effectiveFrom?: IsoDate | null;
}

@ArgsType()
class StockClassesArgs extends PageArgs {
  @MayHave(() => String, 'Only this root.')
  code?: string | null;
}

const StockClassConnection = connectionOf('StockClass', () => StockClass);
const StockClassPayload = payloadOf('StockClass', { stockClass: [() => StockClass, 'The terms as stored.'] });

@Resolver()
export class ClassResolver {
  @Allow('VIEWER')
  @Query(() => StockClassConnection, {
    description: 'The terms of each class, past and to come, by root, kind and date.',
  })
  async stockClasses(
    @Ctx() { view }: Context,
    @Args(() => StockClassesArgs) args: StockClassesArgs,
  ): Promise<Page<StockClass>> {
    return listClasses(await view(), args);
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => StockClassPayload, {
    description: "Loads a class's terms. Statuses follow as soon as they are in force.",
  })
  stockClassSet(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => StockClassInput, { description: 'The terms.' }) input: StockClassInput,
  ): Promise<Payload<{ stockClass: StockClass }>> {
    return attempt(['input'], async () => ({ stockClass: await setClass(app, actor, input) }));
  }
}
