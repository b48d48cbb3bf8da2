import { InputError, type InputPath } from '../../errors';
import { formatInstant } from '../../time';
import { isDuring, type Auction, type Span, type Timetable } from './timetable';

export type OrderAction = 'ENTER_LIMIT' | 'ENTER_AUCTION' | 'AMEND' | 'CANCEL';

const ACTIONS = {
  CLOSED: [],
  PRE_OPENING: ['ENTER_LIMIT', 'ENTER_AUCTION', 'AMEND', 'CANCEL'],
  PRE_OPEN_ALLOCATION: ['ENTER_AUCTION'],
  OPEN_ALLOCATION: [],
  DAY_TRADING: ['ENTER_LIMIT', 'AMEND', 'CANCEL'],
  BREAK: [],
  NIGHT_TRADING: ['ENTER_LIMIT', 'AMEND', 'CANCEL'],
  EXPIRED: [],
} satisfies Record<string, OrderAction[]>;

export type Phase = keyof typeof ACTIONS;

/** The phases that start at a random moment. */
export type AnnouncedPhase = 'PRE_OPEN_ALLOCATION' | 'OPEN_ALLOCATION';

/** The moments at which an auction's phases ended, so far as they are known. */
export interface CutOffs {
  readonly preOpeningEnd?: Date | null;
  readonly allocationEnd?: Date | null;
}

export const CUT_OFF_BEFORE: Record<AnnouncedPhase, keyof CutOffs> = {
  PRE_OPEN_ALLOCATION: 'preOpeningEnd',
  OPEN_ALLOCATION: 'allocationEnd',
};

/** The actions that are allowed whichever of the phases it is. */
export function actionsIn(phases: readonly Phase[]): OrderAction[] {
  return phases
    .map((phase): OrderAction[] => ACTIONS[phase])
    .reduce((common, actions) => common.filter((action) => actions.includes(action)));
}

export function auctionAt({ day }: Timetable, at: Date): Auction | null {
  return day.find(({ auction }) => auction && isDuring(at, auction))?.auction ?? null;
}

/** One phase, or two within the window of a cut-off that is not known. */
export function phasesAt(timetable: Timetable, expiryClose: Date | null, at: Date, cutOffs: CutOffs = {}): Phase[] {
  if (expiryClose && at >= expiryClose) return ['EXPIRED'];
  const { day, night } = timetable;
  const auction = auctionAt(timetable, at);
  if (auction) return auctionPhasesAt(auction, at, cutOffs);
  if (day.some((session) => isDuring(at, session))) return ['DAY_TRADING'];
  if (night && isDuring(at, night)) return ['NIGHT_TRADING'];
  return [day.some(({ end }) => end <= at) && day.some(({ start }) => at < start) ? 'BREAK' : 'CLOSED'];
}

export function auctionPhasesAt(auction: Auction, at: Date, { preOpeningEnd, allocationEnd }: CutOffs): Phase[] {
  if (at < (preOpeningEnd ?? auction.preOpeningEnd.start)) return ['PRE_OPENING'];
  if (at < (preOpeningEnd ?? auction.preOpeningEnd.end)) return ['PRE_OPENING', 'PRE_OPEN_ALLOCATION'];
  if (at < (allocationEnd ?? auction.allocationEnd.start)) return ['PRE_OPEN_ALLOCATION'];
  if (at < (allocationEnd ?? auction.allocationEnd.end)) return ['PRE_OPEN_ALLOCATION', 'OPEN_ALLOCATION'];
  return ['OPEN_ALLOCATION'];
}

export function checkCutOff(at: Date, { start, end }: Span, path: InputPath): Date {
  if (at >= start && at <= end) return at;
  const message = `This cut-off falls from ${formatInstant(start)} to ${formatInstant(end)}, so not at ${formatInstant(at)}.`;
  throw new InputError(message, 'INVALID', path);
}
