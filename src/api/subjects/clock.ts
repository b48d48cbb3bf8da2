import { Ctx, Query, Resolver } from 'type-graphql';
import type { IsoDate } from '../../domain/time';
import { Allow, DateScalar, DateTimeScalar, Has, Shape, type Context } from '../kit';

@Shape('ServiceClock', 'The time that the service goes by.')
class ServiceClock {
  @Has(() => DateTimeScalar, 'The present instant.')
  now!: Date;

  @Has(() => DateScalar, 'The calendar date, except that the hours to 03:00 belong to the evening before.')
  businessDate!: IsoDate;

  @Has(() => Boolean, 'The clock was started at another instant than the real one.')
  rehearsal!: boolean;
}

@Resolver()
export class ClockResolver {
  @Allow('VIEWER')
  @Query(() => ServiceClock, { description: "The service's clock." })
  async clock(@Ctx() { app: { clock }, view }: Context): Promise<ServiceClock> {
    return { businessDate: (await view()).regime.date, now: clock.now(), rehearsal: clock.isRehearsal };
  }
}
