import { Migration } from '@mikro-orm/migrations';

export class TieringMigration extends Migration {
  override up(): void {
    this.addSql(`
      -- Rows are only added: of two for one stock and year, the later stands.
      create table stock_turnovers (
        id bigint generated always as identity primary key,
        stock_code code not null,
        year integer not null,
        issued_shares numeric,
        turnover_shares numeric,
        missing_days text[] not null,
        recorded_at timestamptz not null,
        recorded_by text not null
      );
      create index on stock_turnovers (year, id);

      create table tier_reviews (
        id uuid primary key,
        sequence bigint generated always as identity unique,
        year integer not null,
        effective_from date not null,
        classes jsonb not null,
        excesses jsonb not null,
        recorded_at timestamptz not null,
        recorded_by text not null,
        adopted_at timestamptz,
        adopted_by text
      );
    `);
  }
}
