import { Args, Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import type { Fixed } from '../../../domain/fixed';
import type * as domain from '../../../domain/limits/explanation';
import type { Usage } from '../../../domain/limits/usage';
import type { Confidence } from '../../../domain/rules/dated';
import type { IsoDate } from '../../../domain/time';
import { readContributions, readReadings, type ContributionRequest } from '../../../services/limits/contributions';
import { mapPage, readPage, type Order, type Page } from '../../../services/paging';
import { BY_ACCOUNT_AND_SERIES } from '../../../services/positions/listing';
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
} from '../../kit';
import { Position } from '../positions';
import { ConfidenceEnum, Reading } from '../provenance';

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

const BY_POSITION: Order<domain.Contribution> = {
  shape: BY_ACCOUNT_AND_SERIES.shape,
  valuesOf: ({ position }) => BY_ACCOUNT_AND_SERIES.valuesOf(position),
};

const loadContributions: BatchLoad<ContributionRequest, domain.Contribution[]> = async ({ app, view }, requests) =>
  readContributions(app, await view(), requests);

const loadReadings: BatchLoad<Usage, Reading[]> = async ({ app, view }, usages) =>
  readReadings(app, await view(), usages);

@Resolver(() => Explanation)
export class ExplanationResolver {
  @FieldResolver(() => ContributionConnection, { description: 'The positions that count, by account and series.' })
  async contributions(
    @Root() { usage }: Explanation,
    @Ctx() { load }: Context,
    @Args(() => PageArgs) args: PageArgs,
  ): Promise<Page<Contribution>> {
    const page = await readPage<domain.Contribution>(args, BY_POSITION, (after, limit) =>
      load(loadContributions, { usage, after, limit }),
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
  readings(@Root() { usage }: Explanation, @Ctx() { load }: Context): Promise<Reading[]> {
    return load(loadReadings, usage);
  }
}
