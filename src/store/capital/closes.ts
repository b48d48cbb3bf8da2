import type { Margins } from '../../domain/capital/excess';
import { decimal, type Decimal } from '../../domain/decimal';
import type { IsoDate } from '../../domain/time';
import type { Sql } from '../sql';

/** The estimated margins at one day close. A participant that held nothing has no entry. */
export interface StoredClose {
  readonly date: IsoDate;
  readonly provisional: boolean;
  /** These two stand for what it was worked out from: the risk file and rates, and the rules and accounts. */
  readonly pricing: string;
  readonly clearing: string;
  readonly margins: ReadonlyMap<string, Margins>;
}

type Row = Omit<StoredClose, 'margins'> & { margins: [string, Record<keyof Margins, string | null>][] };

const amountOf = (text: string | null): Decimal | null => (text === null ? null : decimal(text));

/** Oldest first. */
export async function readCloses(sql: Sql): Promise<StoredClose[]> {
  const rows = await sql.query<Row>('select * from capital_closes order by date');
  return rows.map((row) => ({
    ...row,
    margins: new Map(
      row.margins.map(([participant, { grossMargin, netMargin }]) => [
        participant,
        { grossMargin: amountOf(grossMargin), netMargin: amountOf(netMargin) },
      ]),
    ),
  }));
}

export async function saveClose(sql: Sql, close: StoredClose): Promise<void> {
  await sql.query(
    `insert into capital_closes (date, provisional, pricing, clearing, margins) values ($1, $2, $3, $4, $5)
     on conflict (date) do update set provisional = $2, pricing = $3, clearing = $4, margins = $5`,
    [close.date, close.provisional, close.pricing, close.clearing, JSON.stringify([...close.margins])],
  );
}

/** Says that a late fill, bust or position snapshot has changed the closes from `since` on. */
export interface CloseMark {
  readonly id: number;
  readonly since: Date;
}

export async function addCloseMark(sql: Sql, since: Date): Promise<void> {
  await sql.query('insert into capital_close_marks (since) values ($1)', [since]);
}

export function readCloseMarks(sql: Sql): Promise<CloseMark[]> {
  return sql.query<CloseMark>('select id, since from capital_close_marks');
}

export async function clearCloseMarks(sql: Sql, marks: readonly CloseMark[]): Promise<void> {
  await sql.query('delete from capital_close_marks where id = any($1)', [marks.map(({ id }) => id)]);
}
