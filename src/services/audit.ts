import type { Transaction } from '../store/database';
import { AuditEntryRow } from '../store/entities/access';
import type { Stamp } from '../store/stamp';

/** Records who did what, in the transaction that does it. `action` reads like `account.set`. */
export function audit(
  { tx, stamp }: { tx: Transaction; stamp: Stamp },
  action: string,
  subject: string | null,
  details: object | null = null,
): void {
  tx.em.create(AuditEntryRow, { action, subject, details, ...stamp });
}
