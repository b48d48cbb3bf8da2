import { Migration } from '@mikro-orm/migrations';

export class AdjustmentsMigration extends Migration {
  override up(): void {
    this.addSql(`
      create table corporate_actions (
        id uuid primary key,
        sequence bigint generated always as identity unique,
        stock_code code not null,
        ex_date date not null,
        event jsonb not null,
        roots jsonb not null,
        settlement_prices jsonb not null,
        state text not null,
        adjusted boolean not null,
        ratio numeric,
        floor numeric,
        ratio_date date,
        problem text,
        missing_roots jsonb not null default '[]',
        step_results jsonb not null default '[]',
        revision integer not null,
        recorded_at timestamptz not null,
        recorded_by text not null
      );
      create index on corporate_actions (stock_code);

      -- Part of the ledger. Rows are only added.
      create table root_moves (
        id bigint generated always as identity primary key,
        action_id uuid not null references corporate_actions,
        at timestamptz not null,
        kind text not null,
        from_root code not null,
        to_root code not null,
        ratio numeric
      );

      -- The series that each move has met in the book.
      create table series_links (
        move_id bigint not null references root_moves,
        from_series code not null,
        to_series code not null,
        primary key (move_id, from_series)
      );
    `);
  }
}
