import type { ParticipantBook, ParticipantBookState, ParticipantMargin } from '../../domain/capital/pooling';
import { formatFixed, parseFixed } from '../../domain/fixed';
import { Columns, Where, type Sql } from '../sql';

const write = (value: object): string =>
  JSON.stringify(value, (_key, part: unknown) => (typeof part === 'bigint' ? { exactly: formatFixed(part) } : part));

const read = (text: string): unknown =>
  JSON.parse(text, (_key, part: { exactly?: string } | null) =>
    part?.exactly === undefined ? part : parseFixed(part.exactly),
  );

const columns = new Columns<readonly [string, ParticipantBook]>({
  participant: ['text', ([participant]) => participant],
  margin: ['text', ([, book]) => write(book.margin())],
  book: ['text', ([, book]) => write(book.state)],
});

async function readColumn<T>(sql: Sql, column: 'margin' | 'book', codes?: readonly string[]): Promise<Map<string, T>> {
  const where = new Where().and('participant = any(?)', codes);
  const rows = await sql.query<{ participant: string; text: string }>(
    `select participant, ${column} as text from margin_participants ${where.clause}`,
    where.values,
  );
  return new Map(rows.map(({ participant, text }) => [participant, read(text) as T]));
}

export function readParticipantMargins(sql: Sql): Promise<Map<string, ParticipantMargin>> {
  return readColumn(sql, 'margin');
}

export function readParticipantBooks(sql: Sql, codes: readonly string[]): Promise<Map<string, ParticipantBookState>> {
  return readColumn(sql, 'book', codes);
}

export function saveParticipantBooks(sql: Sql, books: ReadonlyMap<string, ParticipantBook>): Promise<void> {
  const replacing = 'on conflict (participant) do update set margin = excluded.margin, book = excluded.book';
  return columns.insert(sql, 'margin_participants', [...books], replacing);
}

export async function deleteParticipantBooks(sql: Sql): Promise<void> {
  await sql.query('delete from margin_participants');
}
