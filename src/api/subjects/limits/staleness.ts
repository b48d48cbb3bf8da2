import { Arg, Ctx, Int, Query, Resolver } from 'type-graphql';
import { countStale } from '../../../services/limits/staleness';
import { Allow, type Context } from '../../kit';

@Resolver()
export class StalenessResolver {
  @Allow('VIEWER')
  @Query(() => Int, { description: 'The number of usages with the flag STALE_DELTA, whatever their status.' })
  async staleUsageCount(
    @Ctx() { app, view }: Context,
    @Arg('party', () => String, { nullable: true, description: 'Only this party.' }) party?: string | null,
  ): Promise<number> {
    return countStale(app, await view(), party);
  }
}
