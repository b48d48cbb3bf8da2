import type { Transaction } from './database';

/** The first half of each advisory lock's key. A transaction takes them in this order. */
export const Lock = { MIGRATION: 4801, JOB: 4802, BOOK: 4803, FAMILY: 4804 } as const;

/** Writers of fills share the book. Whoever changes what all of them rely on has it alone. */
export async function lockBook(tx: Transaction, mode: 'shared' | 'exclusive'): Promise<void> {
  await tx.prepared(`select pg_advisory_xact_lock${mode === 'shared' ? '_shared' : ''}($1, 0)`, [Lock.BOOK]);
}

/** Unknown roots each make a family, so families share a bounded number of locks. */
const FAMILY_LOCKS = 256;

/** Call it once in a transaction. The fixed order is what keeps writers from deadlock. */
export async function lockFamilies(tx: Transaction, families: Iterable<string>): Promise<void> {
  await tx.prepared(
    `select pg_advisory_xact_lock($1, slot)
     from (select distinct hashtext(family) & ${FAMILY_LOCKS - 1} as slot from unnest($2::text[]) family order by 1) slots`,
    [Lock.FAMILY, [...new Set(families)]],
  );
}
