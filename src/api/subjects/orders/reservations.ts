import { Arg, Args, ArgsType, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import type { InputPath } from '../../../domain/errors';
import type { Order } from '../../../domain/orders/order';
import type { ReservationState } from '../../../domain/orders/reservation';
import type { App } from '../../../services/app';
import { listReservations, lookUpReservation } from '../../../services/orders/listing';
import { amendReservation, releaseReservation, reserve } from '../../../services/orders/reserving';
import type { Outcome } from '../../../services/orders/turns';
import { mapPage, type Page } from '../../../services/paging';
import { Allow, attempt, connectionOf, MayHave, payloadOf, type Context, type Payload } from '../../kit';
import { Account, accountOf } from '../accounts';
import { AccountSelectionArgs } from '../positions';
import { Series, seriesOf } from '../series';
import {
  Reservation,
  ReservationAmendInput,
  ReservationInput,
  reservationNode,
  ReservationStateEnum,
} from './reservation-types';
import { OrderVerdict, verdictNode } from './verdict-types';

const ReservationConnection = connectionOf('Reservation', () => Reservation);
const ReservationPayload = payloadOf('Reservation', {
  reservation: [() => Reservation, 'As it now stands.'],
  verdict: [() => OrderVerdict, 'The check of the unfilled part, given even when that refuses it. Null for a release.'],
});
type Answer = Payload<{ reservation: Reservation | null; verdict: OrderVerdict | null }>;

@ArgsType()
class ReservationsArgs extends AccountSelectionArgs {
  @MayHave(() => [ReservationStateEnum], 'Only these states.')
  state?: ReservationState[] | null;
}

/** A verdict that refuses is an error too, so that a caller who reads only `errors` never takes it for room. */
async function answer({ clock }: App, at: InputPath, change: () => Promise<Outcome>): Promise<Answer> {
  const { reservation, verdict, errors } = await attempt(at, change);
  const refusals = (verdict?.reasons ?? []).map(({ message }) => ({
    code: 'CONFLICT' as const,
    message,
    path: at.map(String),
  }));
  return {
    reservation: reservation && reservationNode(reservation, clock.now()),
    verdict: verdict && verdictNode(verdict),
    errors: [...errors, ...refusals],
  };
}

@Resolver(() => Reservation)
export class ReservationResolver {
  @Allow('FEED')
  @Mutation(() => ReservationPayload, {
    description: 'Checks an order and holds its room, as one step. Sending it again changes nothing.',
  })
  reservationCreate(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => ReservationInput, { description: 'The order.' }) input: ReservationInput,
  ): Promise<Answer> {
    return answer(app, ['input'], () => reserve(app, actor, input));
  }

  @Allow('FEED')
  @Mutation(() => ReservationPayload, {
    description: 'Changes an active reservation. Only a larger quantity or a new price can be refused by a check.',
  })
  reservationAmend(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => ReservationAmendInput, { description: 'The change.' }) input: ReservationAmendInput,
  ): Promise<Answer> {
    return answer(app, ['input'], () => amendReservation(app, actor, input));
  }

  @Allow('FEED')
  @Mutation(() => ReservationPayload, {
    description: "Gives back a reservation's room for good. Sending it again changes nothing.",
  })
  reservationRelease(
    @Ctx() { app, actor }: Context,
    @Arg('orderId', () => ID, { description: "The order's id." }) orderId: string,
  ): Promise<Answer> {
    return answer(app, [], () => releaseReservation(app, actor, orderId));
  }

  @Allow('VIEWER')
  @Query(() => ReservationConnection, { description: 'Reservations, newest first, ended ones included.' })
  async reservations(
    @Ctx() { app, view }: Context,
    @Args(() => ReservationsArgs) args: ReservationsArgs,
  ): Promise<Page<Reservation>> {
    const now = app.clock.now();
    return mapPage(await listReservations(app, await view(), args, now), (found) => reservationNode(found, now));
  }

  @Allow('VIEWER')
  @Query(() => Reservation, { nullable: true, description: "One order's reservation." })
  async reservation(
    @Ctx() { app, view }: Context,
    @Arg('orderId', () => ID, { description: "The order's id." }) orderId: string,
  ): Promise<Reservation | null> {
    const found = await lookUpReservation(app, await view(), orderId);
    return found && reservationNode(found, app.clock.now());
  }

  @FieldResolver(() => Account, { description: 'The account that the order is for.' })
  account(@Root() { account }: Order, @Ctx() context: Context): Promise<Account> {
    return accountOf(context, account);
  }

  @FieldResolver(() => Series, { description: 'What the order trades.' })
  series(@Root() { series }: Order, @Ctx() context: Context): Promise<Series> {
    return seriesOf(context, series);
  }
}
