import { Migration } from '@mikro-orm/migrations';

export class OrdersMigration extends Migration {
  override up(): void {
    this.addSql(`
      create table reservations (
        order_id code primary key,
        sequence bigint generated always as identity unique,
        account code not null,
        series code not null,
        former_series text[] not null default '{}',
        side text not null,
        quantity integer not null check (quantity > 0),
        effect text not null,
        price numeric,
        filled bigint not null,
        expires_at timestamptz not null,
        lapsed boolean not null,
        reserved_at timestamptz not null,
        reserved_by text not null,
        released_at timestamptz,
        released_by text,
        -- Its family with each topmost party above it, and the edition of the reference data that said so.
        claims text[] collate "C" not null,
        edition code not null,
        open boolean not null generated always as (filled < quantity and released_at is null and not lapsed) stored
      );
      create index reservations_by_claim on reservations using gin (claims) with (fastupdate = off) where open;
      create index reservations_by_edition on reservations (edition) where open;
      create index reservations_by_expiry on reservations (expires_at) where open;
      create index on reservations (account, sequence);

      create index fills_of_orders on fills (order_id) where order_id is not null;
    `);
  }
}
