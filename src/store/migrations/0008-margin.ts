import { Migration } from '@mikro-orm/migrations';

export class MarginMigration extends Migration {
  override up(): void {
    this.addSql(`
      create table risk_parameter_files (
        id bigint generated always as identity primary key,
        name text not null,
        date date not null,
        settled boolean not null,
        created_at timestamptz,
        series_count integer not null,
        commodity_count integer not null,
        recorded_at timestamptz not null,
        recorded_by text not null
      );

      create table risk_parameter_file_contents (
        file_id bigint primary key references risk_parameter_files,
        bytes bytea not null
      );

      -- The accounts whose positions have changed since margin last followed them.
      create table position_marks (
        id bigint generated always as identity primary key,
        accounts text[] not null
      );

      -- What margin was last worked out from, and what it came to. Both can be worked out again.

      create table margin_accounts (
        account code primary key,
        participant code not null,
        kind text not null,
        held text not null,
        size bigint not null
      );

      create table margin_participants (
        participant code primary key,
        margin text not null,
        book text not null
      );
    `);
  }
}
