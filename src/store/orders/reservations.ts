import { decimal } from '../../domain/decimal';
import type { Fill } from '../../domain/fills';
import type { Order } from '../../domain/orders/order';
import type { Reservation, ReservationState } from '../../domain/orders/reservation';
import type { SeriesKey } from '../../domain/series';
import { STANDS } from '../fills';
import { wherePositions, type PositionFilter } from '../positions';
import { Columns, type Sql } from '../sql';

export interface StoredReservation extends Reservation {
  readonly sequence: number;
}

/**
 * Where a check finds a reservation: under its family and each topmost party above it. That can change with the
 * reference data, so a check also reads every reservation that was filed under another edition of it.
 */
export interface Filing {
  readonly orderId: string;
  readonly series: SeriesKey;
  readonly claims: readonly string[];
}

/** Whether any row is of another edition than the first parameter. It reads only the two ends of an index. */
export const ANY_MISFILED = 'min(edition) <> $1 or max(edition) <> $1';

const FIELDS = `order_id as "orderId", sequence, account, series, side, quantity, effect, price, filled,
  expires_at as "expiresAt", lapsed, reserved_at as "reservedAt", reserved_by as "reservedBy",
  released_at as "releasedAt", released_by as "releasedBy"`;

const STATE = `case when filled >= quantity then 'FILLED' when released_at is not null then 'RELEASED'
  when lapsed or expires_at <= ? then 'EXPIRED' else 'ACTIVE' end`;

const SELECT = `select ${FIELDS} from reservations`;

type ReservationRecord = Omit<StoredReservation, 'price'> & { price: string | null };

function reservationOf(row: ReservationRecord): StoredReservation {
  return { ...row, price: row.price === null ? null : decimal(row.price) };
}

async function select(sql: Sql, rest: string, values: readonly unknown[]): Promise<StoredReservation[]> {
  return (await sql.query<ReservationRecord>(`${SELECT} ${rest}`, values)).map(reservationOf);
}

export async function findReservation(sql: Sql, orderId: string): Promise<StoredReservation | undefined> {
  const [row] = await sql.prepared<ReservationRecord>(`${SELECT} where order_id = $1`, [orderId]);
  return row && reservationOf(row);
}

export interface ReservationFilter extends PositionFilter {
  readonly states?: readonly ReservationState[] | null;
  readonly now: Date;
}

/** Newest first. */
export function readReservationPage(
  sql: Sql,
  { states, now, ...filter }: ReservationFilter,
  before: string | undefined,
  limit: number,
): Promise<StoredReservation[]> {
  const where = wherePositions(filter).and('sequence < ?', before).and(`${STATE} = any(?)`, now, states);
  if (states?.every((state) => state === 'ACTIVE')) where.and('open');
  return select(sql, `${where.clause} order by sequence desc limit ${limit}`, where.values);
}

/** Adds a reservation. It fails if the order already has one. */
export async function addReservation(
  sql: Sql,
  reservation: Reservation,
  filing: Filing,
  edition: string,
): Promise<void> {
  const { orderId, account, series, side, quantity, effect, price, filled } = reservation;
  await sql.prepared(
    `insert into reservations (order_id, account, series, side, quantity, effect, price, filled, expires_at, lapsed,
       reserved_at, reserved_by, claims, edition)
     values ($1, $2, $3, $4, $5, $6, $7, $8, $9, false, $10, $11, $12, $13)`,
    [
      ...[orderId, account, series, side, quantity, effect, price?.toFixed(), filled],
      ...[reservation.expiresAt, reservation.reservedAt, reservation.reservedBy, filing.claims, edition],
    ],
  );
}

/** Stores what an amendment or a release can change. */
export async function updateReservation(sql: Sql, reservation: Reservation): Promise<void> {
  const { orderId, quantity, price, expiresAt, lapsed, releasedAt, releasedBy } = reservation;
  await sql.prepared(
    `update reservations set quantity = $2, price = $3, expires_at = $4, lapsed = $5, released_at = $6, released_by = $7
     where order_id = $1`,
    [orderId, quantity, price?.toFixed(), expiresAt, lapsed, releasedAt, releasedBy],
  );
}

/** The contracts of an order that were filled before it was reserved. */
export async function readFilled(sql: Sql, orderId: string, { account, series, side }: Order): Promise<number> {
  const [row] = await sql.prepared<{ filled: number | null }>(
    `select sum(quantity) as filled from fills
     where order_id = $1 and account = $2 and series = $3 and side = $4 and ${STANDS}`,
    [orderId, account, series, side],
  );
  return row?.filled ?? 0;
}

const fillColumns = new Columns<Fill>({
  order_id: ['text', (fill) => fill.orderId],
  account: ['text', (fill) => fill.account],
  series: ['text', (fill) => fill.series],
  side: ['text', (fill) => fill.side],
  quantity: ['integer', (fill) => fill.quantity],
});

/**
 * Counts fills against the reservations of the orders that they name, or with a sign of -1 takes them back. A fill
 * counts only if it is in the order's own account, series and side. If none names an order, nothing is sent.
 */
export async function countFills(sql: Sql, fills: readonly Fill[], sign: 1 | -1): Promise<void> {
  await fillColumns.run(
    sql,
    `update reservations set filled = greatest(0, filled + $6 * used.quantity) from (
       select given.order_id, sum(given.quantity) as quantity from ${fillColumns.table}, lateral (
         select from reservations where order_id = given.order_id and account = given.account and side = given.side
           and (series = given.series or given.series = any(former_series)) limit 1
       ) matching group by given.order_id
     ) used where reservations.order_id = used.order_id and reservations.order_id = any($1)`,
    fills.filter(({ orderId }) => orderId !== null),
    sign,
  );
}

/** Counts the orders' fills afresh, for when fills in a series came before the reservation was moved to it. */
export async function recountFills(sql: Sql, orderIds: readonly string[]): Promise<void> {
  await sql.query(
    `update reservations kept set filled = (
       select coalesce(sum(quantity), 0) from fills
       where order_id = kept.order_id and account = kept.account and side = kept.side
         and (series = kept.series or series = any(kept.former_series)) and ${STANDS}
     ) where order_id = any($1)`,
    [orderIds],
  );
}

/** Those made before an instant that hold room now, or would again if a fill were busted. */
export function readUnendedIn(
  sql: Sql,
  series: readonly SeriesKey[],
  before: Date,
  now: Date,
): Promise<StoredReservation[]> {
  const unended = 'released_at is null and not lapsed and expires_at > $3';
  return select(sql, `where series = any($1) and reserved_at < $2 and ${unended}`, [series, before, now]);
}

const filingColumns = new Columns<Filing>({
  order_id: ['text', (filing) => filing.orderId],
  series: ['text', (filing) => filing.series],
  claims: ['jsonb', (filing) => JSON.stringify(filing.claims)],
});

export async function refile(sql: Sql, filings: readonly Filing[], edition: string): Promise<void> {
  await filingColumns.run(
    sql,
    `update reservations kept set series = given.series, edition = $4,
       claims = array(select jsonb_array_elements_text(given.claims)),
       former_series = case when kept.series = given.series then former_series else former_series || kept.series::text end
     from ${filingColumns.table} where kept.order_id = given.order_id`,
    filings,
    edition,
  );
}

export async function needsSweeping(sql: Sql, edition: string, now: Date): Promise<boolean> {
  const { needed } = await sql.queryOne<{ needed: boolean | null }>(
    `select ${ANY_MISFILED} or min(expires_at) <= $2 as needed from reservations where open`,
    [edition, now],
  );
  return needed === true;
}

// A sweep holds no family's lock. It passes over rows that are being written, and so can be in no deadlock.

export async function lapseExpired(sql: Sql, now: Date): Promise<number> {
  const lapsed = await sql.query(
    `update reservations set lapsed = true where order_id in (
       select order_id from reservations where open and expires_at <= $1 for update skip locked
     ) returning 1`,
    [now],
  );
  return lapsed.length;
}

export function lockMisfiled(sql: Sql, edition: string): Promise<StoredReservation[]> {
  return select(sql, 'where open and edition <> $1 for update skip locked', [edition]);
}
