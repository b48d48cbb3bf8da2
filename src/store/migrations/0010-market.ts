import { Migration } from '@mikro-orm/migrations';

export class MarketMigration extends Migration {
  override up(): void {
    this.addSql(`
      create table auction_cut_offs (
        root code not null,
        auction_start timestamptz not null,
        phase text not null,
        at timestamptz not null,
        primary key (root, auction_start, phase)
      );

      create table market_days (
        business_date date primary key,
        heard_until timestamptz,
        last_posted_at timestamptz not null,
        -- Its trades are deleted, and no more are taken.
        swept boolean not null default false
      );

      create table market_trades (
        series code not null,
        business_date date not null,
        id code not null,
        arrival bigint generated always as identity,
        executed_at timestamptz not null,
        price numeric not null,
        type text not null,
        -- Whether it can be a reference price: it is of the normal type, and was not outside the band.
        counts boolean not null,
        primary key (business_date, series, id)
      );
      create index market_trades_in_time on market_trades (series, executed_at, arrival);

      create table cooling_offs (
        series code not null,
        starts_at timestamptz not null,
        ends_at timestamptz not null,
        reference numeric not null,
        lower_limit numeric not null,
        upper_limit numeric not null,
        source text not null,
        -- The event that the log still owes for it.
        owed text,
        primary key (series, starts_at)
      );
      create index cooling_offs_owing on cooling_offs (owed, ends_at) where owed is not null;

      create table volatility_counter (
        only_row boolean primary key default true check (only_row),
        last bigint not null default 0
      );
      insert into volatility_counter default values;

      create table volatility_events (
        sequence bigint primary key,
        type text not null,
        at timestamptz not null,
        series code not null,
        status text not null,
        band jsonb,
        cooling_off jsonb not null
      );

      create table securities (
        stock_code code not null,
        effective_from date not null,
        name text,
        spread_table text not null,
        exchange_traded_product boolean not null,
        structured_product boolean not null,
        primary key (stock_code, effective_from)
      );
    `);
  }
}
