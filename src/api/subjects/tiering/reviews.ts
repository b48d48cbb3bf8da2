import { Args, ArgsType, Ctx, FieldResolver, ID, Int, Mutation, Query, Resolver, Root } from 'type-graphql';
import type { TierChange } from '../../../domain/tiering/review';
import { mapPage, pageOf, type Page } from '../../../services/paging';
import { adoptReview, findReview, listExcesses, listReviews } from '../../../services/tiering/reviews';
import type { TierReviewRow } from '../../../store/entities/tiering';
import { Allow, attempt, connectionOf, Has, MayHave, PageArgs, payloadOf, type Context, type Payload } from '../../kit';
import { PartyFamilyArgs } from '../limits/types';
import { TierChangeEnum, TierExcess, TierReview, TierReviewClass } from './review-types';

const TierReviewConnection = connectionOf('TierReview', () => TierReview);
const TierReviewClassConnection = connectionOf('TierReviewClass', () => TierReviewClass);
const TierExcessConnection = connectionOf('TierExcess', () => TierExcess);
const TierReviewPayload = payloadOf('TierReview', { tierReview: [() => TierReview, 'The review as it now stands.'] });

@ArgsType()
class TierReviewIdArgs {
  @Has(() => ID, "The review's id.")
  id!: string;
}

@ArgsType()
class TierReviewsArgs extends PageArgs {
  @MayHave(() => Int, "Only those of this year's turnover.")
  year?: number | null;
}

@ArgsType()
class TierReviewClassesArgs extends PageArgs {
  @MayHave(() => [TierChangeEnum], 'Only these changes.')
  change?: TierChange[] | null;

  @MayHave(() => Boolean, 'Only those with missing or absurd data, or only the others.')
  hasProblem?: boolean | null;
}

@Resolver(() => TierReview)
export class TierReviewResolver {
  @Allow('VIEWER')
  @Query(() => TierReview, { nullable: true, description: 'One tier review.' })
  tierReview(
    @Ctx() { app }: Context,
    @Args(() => TierReviewIdArgs) { id }: TierReviewIdArgs,
  ): Promise<TierReview | null> {
    return findReview(app.db, id);
  }

  @Allow('VIEWER')
  @Query(() => TierReviewConnection, { description: 'What the job TIER_REVIEW has found, newest first.' })
  tierReviews(@Ctx() { app }: Context, @Args(() => TierReviewsArgs) args: TierReviewsArgs): Promise<Page<TierReview>> {
    return listReviews(app, args);
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => TierReviewPayload, {
    description: "Makes a year's latest review take effect on its date. It never replaces a published limit.",
  })
  tierReviewAdopt(
    @Ctx() { app, actor }: Context,
    @Args(() => TierReviewIdArgs) { id }: TierReviewIdArgs,
  ): Promise<Payload<{ tierReview: TierReview }>> {
    return attempt([], async () => ({ tierReview: await adoptReview(app, actor, id) }));
  }

  @FieldResolver(() => TierReviewClassConnection, { description: 'Each class, by family.' })
  async classes(
    @Root() review: TierReviewRow,
    @Args(() => TierReviewClassesArgs) args: TierReviewClassesArgs,
  ): Promise<Page<TierReviewClass>> {
    const chosen = review.classes.filter(
      ({ change, problem }) => args.change?.includes(change) !== false && args.hasProblem !== (problem === null),
    );
    const page = await pageOf(args, chosen, ({ family }) => family);
    return mapPage(page, (reviewed) => ({ ...reviewed, family: { code: reviewed.family } }));
  }

  @FieldResolver(() => TierExcessConnection, {
    description: 'Every party in sight that would be over a lowered limit.',
  })
  async excesses(
    @Root() review: TierReviewRow,
    @Ctx() { app, view }: Context,
    @Args(() => PartyFamilyArgs) args: PartyFamilyArgs,
  ): Promise<Page<TierExcess>> {
    const page = await listExcesses(app, await view(), review, args);
    return mapPage(page, (excess) => ({ ...excess, party: { code: excess.party }, family: { code: excess.family } }));
  }
}
