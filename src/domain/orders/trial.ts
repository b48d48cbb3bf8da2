import { magnitude, type Fixed } from '../fixed';
import type { LimitBasis, Line } from '../limits/lines';
import type { Limit, LimitSchedule } from '../limits/schedule';
import type { Counting } from '../limits/sheet';
import type { Range, Tally } from '../limits/tally';
import type { Term } from '../limits/terms';
import { entryOf, groupBy } from '../maps';
import { positionKey } from '../positions';
import type { Order } from './order';
import { addRanges, NO_SWING, type Outlook } from './outlook';
import { DIRECTIONS, extent, type Prospect } from './prospect';

export interface Judging extends Counting {
  readonly schedule: LimitSchedule;
}

/** One limit of one party, tried against an order or a basket. */
export interface Trial {
  readonly party: string;
  readonly line: Line;
  readonly basis: LimitBasis;
  readonly tally: Tally;
  readonly limit: Fixed | null;
  readonly doubt: string | null;
  /** What reserved orders can add on the side of `worstCase`. */
  readonly reserved: Fixed;
  /** The exposure on the side that fails, or else on the side that is greater in size. */
  readonly worstCase: Fixed;
  readonly passes: boolean;
  /** Infinity if no quantity fails, and for a basket of several legs. */
  readonly maxQuantity: number;
}

/** What the orders in one position do to one line. */
interface Move {
  readonly term: Term;
  readonly prospect: Prospect;
  readonly orders: readonly Order[];
  /** The position's swing without the orders, and with them. */
  readonly before: Range;
  readonly after: Range;
}

interface TouchedLine {
  readonly party: string;
  readonly line: Line;
  readonly moves: Move[];
}

/** Tries orders, as one, against every limit of every party above their accounts. */
export function tryOrders(orders: readonly Order[], outlook: Outlook, judging: Judging): Trial[] {
  const lone = orders.length === 1 ? orders[0] : undefined;
  return touchedLines(orders, outlook, judging).flatMap((touched) =>
    judging.schedule.limitsOn(touched.party, touched.line).map((limit) => tryLimit(touched, limit, outlook, lone)),
  );
}

function touchedLines(all: readonly Order[], outlook: Outlook, { regime, structure }: Counting): TouchedLine[] {
  const lines = new Map<string, TouchedLine>();
  for (const orders of groupBy(all, positionKey).values()) {
    const position = orders[0] as Order;
    const prospect = outlook.prospectOf(position);
    for (const term of regime.profile(position.series).terms) {
      const { line } = term;
      const move = { term, prospect, orders, before: prospect.swing(term), after: prospect.swing(term, orders) };
      for (const party of structure.partiesAbove(position.account)) {
        entryOf(lines, `${line.key} ${party}`, () => ({ party, line, moves: [] })).moves.push(move);
      }
    }
  }
  return [...lines.values()];
}

/**
 * On each side, the worst case must end within the limit, or no further out than it was. Where the exposure is only a
 * range, no room is known to be left, so all that passes is what is sure to cut it.
 */
function tryLimit({ party, line, moves }: TouchedLine, limit: Limit, outlook: Outlook, lone?: Order): Trial {
  const { basis, value, doubt } = limit;
  const tally = outlook.tallyOf(party, line);
  const reserved = outlook.reservedOn(party, line);
  const without = addRanges(tally.range, reserved);
  const [before, after] = [sumOf(moves, 'before'), sumOf(moves, 'after')];
  const known = value !== null && doubt === null;
  const allowance = known && !tally.unpriced ? value : 0n;

  const sides = DIRECTIONS.map((direction) => {
    const was = extent(without, direction);
    const rest = was - extent(before, direction);
    const room = (was > allowance ? was : allowance) - rest;
    const added = extent(after, direction);
    const [move] = moves;
    const largest = lone && move ? move.prospect.largest(move.term, lone, direction, room) : Infinity;
    return { direction, reach: rest + added, fits: added <= room, largest };
  });
  const worst = sides.find(({ fits }) => !fits) ?? sides.reduce((a, b) => (b.reach > a.reach ? b : a));
  return {
    party,
    line,
    basis,
    tally,
    limit: value,
    doubt,
    reserved: extent(reserved, worst.direction) * worst.direction,
    worstCase: worst.reach * worst.direction,
    passes: known && worst.fits,
    maxQuantity: known ? Math.min(...sides.map(({ largest }) => largest)) : 0,
  };
}

function sumOf(moves: readonly Move[], when: 'before' | 'after'): Range {
  return moves.reduce((sum, move) => addRanges(move[when], sum), NO_SWING);
}

/** The room that the worst case leaves. Null when an input is missing. */
export function headroomAfter({ limit, tally, worstCase }: Trial): Fixed | null {
  return limit === null || tally.unpriced ? null : limit - magnitude(worstCase);
}

/** The limit that allows the least quantity. Among equals, one that fails, and then the one with least room. */
export function bindingOf(trials: readonly Trial[]): Trial | undefined {
  const tighter = (a: Trial, b: Trial): Trial => {
    if (a.maxQuantity !== b.maxQuantity) return b.maxQuantity < a.maxQuantity ? b : a;
    if (a.passes !== b.passes) return a.passes ? b : a;
    return (headroomAfter(b) ?? 0n) < (headroomAfter(a) ?? 0n) ? b : a;
  };
  return trials.length > 0 ? trials.reduce(tighter) : undefined;
}
