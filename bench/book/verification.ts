import assert from 'node:assert/strict';
import type { Client } from 'pg';
import type { Book } from './book';
import { listings, PARTS } from './market';

/** Fails unless the store holds exactly the positions and the exposures of the model. */
export async function verifyStore(sql: Client, book: Book): Promise<void> {
  const byKey = new Map([...listings.values()].map((listing) => [listing.key, listing]));
  const positions = await sql.query<[string, string, number, number]>({
    text: 'select account, series, long, short from positions',
    rowMode: 'array',
  });
  for (const [account, series, long, short] of positions.rows) {
    const listing = byKey.get(series);
    const due = listing && book.accounts.get(account)?.held.get(listing);
    if (due?.long !== long || due.short !== short) assert.deepEqual({ long, short }, due, `${account} in ${series}`);
  }
  let open = 0;
  for (const { held } of book.accounts.values()) for (const { long, short } of held.values()) if (long || short) open++;
  assert.equal(positions.rows.length, open, 'the number of positions');

  const exposures = book.exposures();
  const usages = await sql.query<[string, string]>({
    text: `select concat_ws(' ', party, family, kind, bucket), trim_scale(known * ${PARTS})
           from limit_usages where basis = 'REGULATORY' and known <> 0`,
    rowMode: 'array',
  });
  for (const [line, parts] of usages.rows) assert.equal(parts, String(exposures.get(line)), line);
  assert.equal(usages.rows.length, exposures.size, 'the number of exposures');

  const misjudged = await sql.query(
    `select party, family, kind, known, status from limit_usages
     where status = 'UNKNOWN' or (status = 'BREACH') <> (abs(known) > limit_value) limit 5`,
  );
  assert.deepEqual(misjudged.rows, []);
}
