import type { Processor } from '../src/services/jobs/processor';
import { RESERVATION_SWEEP } from '../src/services/orders/jobs';
import { dueSweep, sweepReservations } from '../src/services/orders/sweeping';

export const orderProcessors: readonly Processor[] = [
  { type: RESERVATION_SWEEP, run: sweepReservations, due: dueSweep },
];
