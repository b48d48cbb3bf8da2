import { magnitude, type Fixed } from '../fixed';
import type { LimitStatus } from './usage';

export const STATUS_EVENT_TYPES = ['BREACH_OPENED', 'BREACH_CLOSED', 'STATUS_CHANGED'] as const;
export type StatusEventType = (typeof STATUS_EVENT_TYPES)[number];

/** A breach stays open through UNKNOWN, and closes only on a known status within the limit. */
export function eventTypeOf(status: LimitStatus, breachIsOpen: boolean): StatusEventType {
  if (status === 'BREACH') return breachIsOpen ? 'STATUS_CHANGED' : 'BREACH_OPENED';
  return breachIsOpen && status !== 'UNKNOWN' ? 'BREACH_CLOSED' : 'STATUS_CHANGED';
}

export function isNewPeak(exposure: Fixed, peak: Fixed): boolean {
  return magnitude(exposure) > magnitude(peak);
}
