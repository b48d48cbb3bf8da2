import { Args, Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import type { Decimal } from '../../domain/decimal';
import type { Fixed } from '../../domain/fixed';
import * as domain from '../../domain/limits/explanation';
import type { Usage } from '../../domain/limits/usage';
import type { Confidence } from '../../domain/rules/dated';
import type { IsoDate } from '../../domain/time';
import { readContributions } from '../../services/limits/listing';
import { mapPage, pageOf, type Page } from '../../services/paging';
import {
  connectionOf,
  DateScalar,
  DecimalScalar,
  Has,
  MayHave,
  PageArgs,
  Shape,
  type BatchLoad,
  type Context,
} from '../kit';
import { Position } from './positions';
import { ConfidenceEnum, Reading } from './provenance';

@Shape('Explanation', 'The rule and the sums behind a usage.')
export class Explanation implements domain.Explanation {
  @Has(() => String, 'What is measured, in words.')
  rule!: string;

  @MayHave(() => DateScalar, 'When the limit took effect.')
  effectiveFrom!: IsoDate | null;

  @MayHave(() => String, 'Where the limit comes from.')
  source!: string | null;

  @MayHave(() => ConfidenceEnum, 'How far the limit can be trusted. `readings` covers the exposure.')
  confidence!: Confidence | null;

  @Has(() => String, 'How the exposure and the headroom come about.')
  arithmetic!: string;

  usage!: Usage;
}

@Shape('Contribution', "One position's part in an exposure.")
class Contribution {
  @Has(() => Position, 'The position.')
  position!: Position;

  @MayHave(() => DecimalScalar, 'What it adds. Null when an input is missing.')
  amount!: Fixed | null;

  @Has(() => String, 'How that comes about.')
  arithmetic!: string;

  @MayHave(() => DecimalScalar, "The exchange's delta, before the root's weight.")
  delta!: Decimal | null;

  @MayHave(() => DateScalar, 'The date of that delta.')
  deltaDate!: IsoDate | null;

  @Has(() => Boolean, 'The delta or weight is out of date.')
  stale!: boolean;
}

const ContributionConnection = connectionOf('Contribution', () => Contribution);

const loadContributions: BatchLoad<Usage, domain.Contribution[]> = async ({ app, view }, usages) =>
  readContributions(app, await view(), usages);

@Resolver(() => Explanation)
export class ExplanationResolver {
  @FieldResolver(() => ContributionConnection, { description: 'The positions that count, by account and series.' })
  async contributions(
    @Root() { usage }: Explanation,
    @Ctx() { load }: Context,
    @Args(() => PageArgs) args: PageArgs,
  ): Promise<Page<Contribution>> {
    const page = await pageOf(
      args,
      await load(loadContributions, usage),
      ({ position }) => `${position.account} ${position.series}`,
    );
    return mapPage(page, ({ position, amount, arithmetic, term: { delta, stale } }) => ({
      position,
      amount,
      arithmetic,
      delta: delta?.value ?? null,
      deltaDate: delta?.date ?? null,
      stale,
    }));
  }

  @FieldResolver(() => [Reading], { description: 'The secondary and assumed readings that the exposure rests on.' })
  async readings(@Root() { usage }: Explanation, @Ctx() { load }: Context): Promise<Reading[]> {
    return domain.unconfirmedReadings(await load(loadContributions, usage));
  }
}
