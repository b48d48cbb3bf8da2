import type { NewEvent } from './events';
import { Columns, type Sql } from './sql';

const opened = new Columns<NewEvent>({
  id: ['uuid', (event) => event.breachId],
  party: ['text', (event) => event.party],
  family: ['text', (event) => event.family],
  kind: ['text', (event) => event.kind],
  basis: ['text', (event) => event.basis],
  bucket: ['text', (event) => event.bucket],
  limit_value: ['numeric', (event) => event.limit],
  opened_at: ['timestamptz', (event) => event.at.toISOString()],
  cause: ['jsonb', (event) => JSON.stringify(event.cause)],
});
const closed = new Columns<NewEvent>({
  id: ['uuid', (event) => event.breachId],
  at: ['timestamptz', (event) => event.at.toISOString()],
  cause: ['jsonb', (event) => JSON.stringify(event.cause)],
});
const peaked = new Columns<readonly [id: string, peak: string]>({
  id: ['uuid', ([id]) => id],
  peak: ['numeric', ([, peak]) => peak],
});

/** Opens and closes the episodes that the events speak of. Each one opened must have a peak. */
export async function saveBreaches(
  sql: Sql,
  events: readonly NewEvent[],
  peaks: ReadonlyMap<string, string>,
  at: Date,
): Promise<void> {
  await opened.run(
    sql,
    `insert into breaches (${opened.names}, peak, peak_at) select *, 0, opened_at from ${opened.table}`,
    events.filter(({ type }) => type === 'BREACH_OPENED'),
  );
  await peaked.run(
    sql,
    `update breaches set peak = given.peak, peak_at = $3 from ${peaked.table} where breaches.id = given.id`,
    [...peaks],
    at,
  );
  await closed.run(
    sql,
    `update breaches set closed_at = given.at, closing_cause = given.cause from ${closed.table} where breaches.id = given.id`,
    events.filter(({ type }) => type === 'BREACH_CLOSED'),
  );
}
