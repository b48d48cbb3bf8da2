import { ID, InputType, Int } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import * as domain from '../../../domain/orders/reservation';
import { MAX_CONTRACTS, type PositionEffect, type Side } from '../../../domain/positions';
import type { Amendment, ReservationRequest } from '../../../services/orders/reserving';
import { DateTimeScalar, DecimalScalar, enumType, Has, MayHave, Shape } from '../../kit';
import { PositionEffectEnum, SideEnum, TradeInput } from '../fills/types';

export const ReservationStateEnum = enumType<domain.ReservationState>(
  'ReservationState',
  'Where a reservation stands.',
  {
    ACTIVE: 'It holds room for the part of the order that is not filled.',
    FILLED: 'Fills have used it up. A bust makes it active again, unless it has been released or has expired.',
    RELEASED: 'Its room was given back.',
    EXPIRED: 'Its time ran out.',
  },
);

@InputType({ description: 'An order to hold room for.' })
export class ReservationInput extends TradeInput implements ReservationRequest {
  @Has(() => ID, 'Chosen by the caller, and unique for good. Fills name it as their `orderId`.')
  orderId!: string;

  @MayHave(() => DateTimeScalar, "By default 03:00, when the business date ends. It is cut to the series' last close.")
  expiresAt?: Date | null;
}

@InputType({ description: 'A change to a reservation. What is left out stays as it is.' })
export class ReservationAmendInput implements Amendment {
  @Has(() => ID, "The order's id.")
  orderId!: string;

  @MayHave(() => Int, "The order's whole quantity, the filled part included.")
  quantity?: number | null;

  @MayHave(() => DecimalScalar, "The order's price.")
  price?: Decimal | null;

  @MayHave(() => DateTimeScalar, 'When it is to expire.')
  expiresAt?: Date | null;
}

@Shape('Reservation', 'Room held under the limits for a working order.')
export class Reservation {
  @Has(() => ID, 'The id that its sender chose.')
  orderId!: string;

  @Has(() => ReservationStateEnum, 'Where it stands.')
  state!: domain.ReservationState;

  @Has(() => SideEnum, 'Buy or sell.')
  side!: Side;

  @Has(() => PositionEffectEnum, 'Whether it opens or closes.')
  effect!: PositionEffect;

  @MayHave(() => DecimalScalar, 'Its price, if one was given.')
  price!: Decimal | null;

  @Has(() => Int, "The order's whole quantity.")
  quantity!: number;

  @Has(() => Int, 'The contracts of its fills that still stand. An overfill takes it past the quantity.')
  filled!: number;

  @Has(() => Int, 'The contracts that it holds room for: 0 unless it is active.')
  remaining!: number;

  @Has(() => DateTimeScalar, 'When it stops holding room.')
  expiresAt!: Date;

  @Has(() => DateTimeScalar, 'When it was made.')
  reservedAt!: Date;

  @Has(() => String, 'The name of the key that made it.')
  reservedBy!: string;

  @MayHave(() => DateTimeScalar, 'When it was released.')
  releasedAt!: Date | null;

  @MayHave(() => String, 'The name of the key that released it.')
  releasedBy!: string | null;
}

export function reservationNode(reservation: domain.Reservation, now: Date): Reservation {
  return {
    ...reservation,
    state: domain.stateOf(reservation, now),
    filled: Math.min(reservation.filled, MAX_CONTRACTS),
    remaining: domain.remainingOf(reservation, now),
  };
}
