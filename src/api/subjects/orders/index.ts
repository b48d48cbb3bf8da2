import { OrderCheckResolver } from './checks';
import { ReservationResolver } from './reservations';
import { WhatIfResolver } from './what-if';

export const orderResolvers = [OrderCheckResolver, ReservationResolver, WhatIfResolver] as const;
