import { Migration } from '@mikro-orm/migrations';

export class ReportingMigration extends Migration {
  override up(): void {
    this.addSql(`
      -- A day needs closing, or closing again, while its revision is above the one last settled.
      create table day_closes (
        trading_day date primary key,
        revision integer not null default 1,
        settled integer not null default 0,
        -- Whose entries made it wait. Null for the whole book.
        changed_accounts text[],
        closed_at timestamptz,
        checked_at timestamptz,
        unclassified_roots text[] not null default '{}'
      );
      create index day_closes_pending on day_closes (trading_day) where revision > settled;

      -- How far the ledger has been searched for entries that change a closed day.
      create table report_watch (
        only_row boolean primary key default true check (only_row),
        mark jsonb not null default '{}',
        last_day date
      );
      insert into report_watch default values;
      alter table fill_busts add sequence bigint generated always as identity unique;

      -- One row a version. Its lines never change.
      create table reports (
        id uuid primary key,
        trading_day date not null,
        party code not null,
        version integer not null,
        party_name text not null,
        lines jsonb not null,
        previous jsonb not null,
        required boolean not null,
        last_notice text,
        created_at timestamptz not null,
        superseded_at timestamptz,
        filed_at timestamptz,
        filed_by text,
        filing_reference text,
        unique (trading_day, party, version)
      );
      create index on reports (party, trading_day);
      create index reports_awaited on reports (trading_day)
        where required and filed_at is null and superseded_at is null and last_notice is distinct from 'REPORT_OVERDUE';
    `);
  }
}
