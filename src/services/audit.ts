import type { Transaction } from '../store/database';
import { AuditEntryRow } from '../store/entities/access';
import type { Stamp } from '../store/stamp';
import type { App } from './app';
import { readPage, type Page, type PageRequest } from './paging';

/** Records who did what, in the transaction that does it. `action` reads like `account.set`. */
export function audit(
  { tx, stamp }: { tx: Transaction; stamp: Stamp },
  action: string,
  subject: string | null,
  details: object | null = null,
): void {
  tx.em.create(AuditEntryRow, { action, subject, details, ...stamp });
}

export interface AuditSelection {
  readonly action?: string | null;
  readonly subject?: string | null;
  readonly recordedBy?: string | null;
  readonly from?: Date | null;
  readonly before?: Date | null;
}

/** Newest first. */
export function listAuditEntries({ db }: App, request: AuditSelection & PageRequest): Promise<Page<AuditEntryRow>> {
  const { action, subject, recordedBy, from, before } = request;
  const selection = {
    ...(action != null && { action }),
    ...(subject != null && { subject }),
    ...(recordedBy != null && { recordedBy }),
    ...((from ?? before) && { recordedAt: { ...(from && { $gte: from }), ...(before && { $lt: before }) } }),
  };
  return readPage<AuditEntryRow>(request, { shape: ['integer'], valuesOf: ({ id }) => [id] }, ([last], limit) =>
    db.em.find(
      AuditEntryRow,
      { ...selection, ...(last && { id: { $lt: Number(last) } }) },
      { orderBy: { id: 'desc' }, limit },
    ),
  );
}
