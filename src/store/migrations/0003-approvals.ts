import { Migration } from '@mikro-orm/migrations';

export class ApprovalsMigration extends Migration {
  override up(): void {
    this.addSql(`
      -- Approved excesses (REGULATORY) and the firm's own limits (INTERNAL). Rows are revoked, and never deleted.
      create table limit_overrides (
        id bigint generated always as identity primary key,
        basis text not null,
        party code,
        family code not null,
        kind text,
        limit_value numeric not null check (limit_value >= 0),
        effective_from date not null,
        effective_until date check (effective_until >= effective_from),
        reference text not null,
        section_4a boolean not null,
        recorded_at timestamptz not null,
        recorded_by text not null,
        revoked_at timestamptz,
        revoked_by text,
        revocation_reason text,
        notice_given_at timestamptz,
        check (basis = 'INTERNAL' or (party is not null and effective_until is not null))
      );
    `);
  }
}
