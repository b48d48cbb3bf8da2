import type { Margins } from '../../domain/capital/excess';
import { decimal, type Decimal } from '../../domain/decimal';
import type { IsoDate } from '../../domain/time';
import type { Sql } from '../sql';

/** The estimated margins at one day close. A participant that held nothing has no entry. */
export interface StoredClose {
  readonly date: IsoDate;
  readonly provisional: boolean;
  /** These two stand for what it was worked out from: the risk file and rates, and the positions. */
  readonly pricing: string;
  readonly holdings: string;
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
    `insert into capital_closes (date, provisional, pricing, holdings, margins) values ($1, $2, $3, $4, $5)
     on conflict (date) do update set provisional = $2, pricing = $3, holdings = $4, margins = $5`,
    [close.date, close.provisional, close.pricing, close.holdings, JSON.stringify([...close.margins])],
  );
}

/** A fill recorded later than this after its execution is in the index `fills_reported_late`. */
export const PROMPT_FILL_MS = 60_000;

/** How many fills executed by an instant were busted after it, or recorded after it and late. */
export async function countLateChanges(sql: Sql, instant: Date): Promise<number> {
  const { count } = await sql.queryOne<{ count: number }>(
    `with late as materialized (
       select executed_at from fills where recorded_at > $1 and recorded_at - executed_at > interval '1 minute'
       union all
       select (select executed_at from fills where id = fill_id) from fill_busts where recorded_at > $1
     )
     select count(*) from late where executed_at <= $1`,
    [instant],
  );
  return count;
}
