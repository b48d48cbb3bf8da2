import { Carrier } from './adjustments/carrier';
import type { Lineage } from './adjustments/lineage';
import type { Decimal } from './decimal';
import { isKeptGross, type Structure } from './parties';
import { applyTrade, FLAT, positionKey, type Position, type PositionEffect, type Side, type Trade } from './positions';
import type { SeriesKey } from './series';

export const FILL_FLAGS = [
  'CLOSED_MORE_THAN_HELD',
  'BEFORE_SNAPSHOT',
  'BEFORE_ADJUSTMENT',
  'SERIES_EXPIRED',
  'DATED_AHEAD',
  'UNASSIGNED_ACCOUNT',
] as const;
export type FillFlag = (typeof FILL_FLAGS)[number];

/** A fill as its sender describes it, before any check. */
export interface FillRequest {
  readonly id: string;
  readonly account: string;
  /** An HKATS name. */
  readonly series: string;
  readonly side: Side;
  readonly quantity: number;
  readonly effect?: PositionEffect | null;
  readonly price?: Decimal | null;
  readonly executedAt?: Date | null;
  readonly orderId?: string | null;
}

/** What a fill does to the book. */
export interface Execution extends Trade {
  readonly account: string;
  readonly series: SeriesKey;
  readonly executedAt: Date;
}

export interface Fill extends Execution {
  readonly id: string;
  readonly price: Decimal | null;
  /** False when the sender gave no time, so that `executedAt` is when it arrived. */
  readonly timeGiven: boolean;
  /** The id of the fill that this one replaces. */
  readonly corrects: string | null;
  /** The order that it fills, whose reservation it uses up. */
  readonly orderId: string | null;
  readonly flags: FillFlag[];
  readonly recordedBy: string;
}

/** The first field in which two fills with one id differ. A time that either sender left out is no difference. */
export function differenceBetween(a: Fill, b: Fill): keyof FillRequest | null {
  const field = (['account', 'series', 'side', 'quantity', 'effect', 'orderId'] as const).find(
    (name) => a[name] !== b[name],
  );
  if (field) return field;
  if (a.price?.toFixed() !== b.price?.toFixed()) return 'price';
  return a.timeGiven && b.timeGiven && a.executedAt.getTime() !== b.executedAt.getTime() ? 'executedAt' : null;
}

/** The record that positions come from: each account's latest snapshot, and the fills after it that still stand. */
export interface Ledger {
  readonly opening: readonly Position[];
  /** In the order that they were recorded. */
  readonly executions: readonly Execution[];
  /** The corporate actions, which carry positions from one series to another between fills. */
  readonly lineage: Lineage;
  /** The instant of each account's snapshot. It may be left empty where the lineage is. */
  readonly openedAt: ReadonlyMap<string, Date>;
}

const BEGINNING = new Date(0);

/** When an entry's series had the name that the entry gives it. */
export function instantOf(entry: Position | Execution, { openedAt }: Ledger): Date {
  return 'executedAt' in entry ? entry.executedAt : (openedAt.get(entry.account) ?? BEGINNING);
}

/** The series whose position an entry now counts in. */
export function currentSeries(entry: Position | Execution, ledger: Ledger): SeriesKey {
  return ledger.lineage.current(entry.series, instantOf(entry, ledger));
}

/**
 * The positions that a ledger comes to, by `positionKey`, flat ones included. Fills count in the order that they
 * were executed, which matters in accounts kept gross: a close that overtakes its open must still close it.
 */
export function replay(ledger: Ledger, structure: Structure): Map<string, Position> {
  const { opening, executions, lineage } = ledger;
  const positions = new Map(opening.map((position) => [positionKey(position), position]));
  const carrier = lineage.isEmpty ? null : new Carrier(positions, lineage);
  if (carrier) for (const position of opening) carrier.watch(position, instantOf(position, ledger));
  for (const execution of executions.toSorted((a, b) => a.executedAt.getTime() - b.executedAt.getTime())) {
    const { account, series, executedAt } = execution;
    carrier?.carryUntil(executedAt.getTime());
    const key = positionKey(execution);
    const holding = applyTrade(positions.get(key) ?? FLAT, execution, isKeptGross(structure.account(account)));
    positions.set(key, { account, series, ...holding });
    carrier?.watch(execution, executedAt);
  }
  carrier?.carryUntil(Infinity);
  return positions;
}
