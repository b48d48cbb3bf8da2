import { Migration } from '@mikro-orm/migrations';

export class CoreMigration extends Migration {
  override up(): void {
    this.addSql(`
      -- Codes compare by byte, whatever the database's locale, so that pages and locks have one order.
      create domain code as text collate "C";

      create table book_state (
        only_row boolean primary key default true check (only_row),
        store_id uuid not null default gen_random_uuid(),
        as_of timestamptz,
        revision bigint not null default 0,
        part_revisions jsonb not null default '{}',
        built_in_rules text not null default '',
        clock_offset_ms bigint not null default 0
      );
      insert into book_state default values;

      -- Parties and accounts

      create table parties (
        code code primary key,
        name text not null,
        unassigned boolean not null default false
      );

      create table control_links (
        id bigint generated always as identity primary key,
        party code not null references parties,
        controller code not null references parties,
        since timestamptz not null,
        until timestamptz
      );
      create unique index control_links_current on control_links (party, controller) where until is null;

      create table accounts (
        code code primary key,
        party code not null references parties,
        kind text not null,
        participant code references parties,
        controller code references parties,
        single_client boolean not null default false,
        unassigned boolean not null default false,
        since timestamptz not null,
        snapshot_at timestamptz
      );
      create index on accounts (party);

      create table former_accounts (
        id bigint generated always as identity primary key,
        code code not null,
        party code not null,
        kind text not null,
        participant code,
        controller code,
        single_client boolean not null,
        unassigned boolean not null,
        since timestamptz not null,
        until timestamptz not null
      );

      -- Rules and market data. Rows are only added: of two with one key, the later stands.

      create table rule_files (
        id bigint generated always as identity primary key,
        name code not null,
        content text,
        recorded_at timestamptz not null,
        recorded_by text not null
      );

      create table stock_classes (
        id bigint generated always as identity primary key,
        code code not null,
        kind text not null,
        stock_code code not null,
        contract_size numeric not null,
        position_limit integer,
        effective_from date not null,
        name text,
        adjusted_from code,
        recorded_at timestamptz not null,
        recorded_by text not null
      );

      create table deltas (
        id bigint generated always as identity primary key,
        series code not null,
        date date not null,
        value numeric not null,
        recorded_at timestamptz not null,
        recorded_by text not null
      );
      create index on deltas (series, date desc, id desc);

      create table warning_thresholds (
        id bigint generated always as identity primary key,
        party code,
        family code,
        share numeric,
        recorded_at timestamptz not null,
        recorded_by text not null
      );

      -- The ledger. Rows are only added.

      create table fills (
        id code primary key,
        sequence bigint generated always as identity,
        account code not null,
        series code not null,
        side text not null,
        quantity integer not null check (quantity > 0),
        effect text not null,
        price numeric,
        executed_at timestamptz not null,
        time_given boolean not null,
        corrects code,
        order_id code,
        flags text[] not null,
        recorded_at timestamptz not null,
        recorded_by text not null
      );
      create index on fills (account, series, executed_at);
      create unique index on fills (sequence);
      create index on fills using brin (executed_at) with (autosummarize = on);

      create table fill_busts (
        fill_id code primary key references fills,
        corrected_by code references fills,
        reason text,
        recorded_at timestamptz not null,
        recorded_by text not null
      );

      create table account_snapshots (
        id bigint generated always as identity primary key,
        account code not null,
        as_at timestamptz not null,
        series text[] not null,
        longs integer[] not null,
        shorts integer[] not null,
        job_id uuid,
        recorded_at timestamptz not null,
        recorded_by text not null
      );
      create index on account_snapshots (account, as_at desc, id desc);

      -- What the ledger comes to. Both can be worked out again; the spare room keeps updates on their page.

      create table positions (
        account code not null,
        series code not null,
        long integer not null check (long >= 0),
        short integer not null check (short >= 0),
        primary key (account, series)
      ) with (fillfactor = 85);
      create index on positions (series);

      create table limit_usages (
        party code not null,
        family code not null,
        kind code not null,
        bucket code not null,
        basis code not null,
        known numeric not null,
        unpriced jsonb,
        positions integer not null,
        stale_positions integer not null,
        limit_value numeric,
        status text not null,
        utilisation bigint not null,
        breach_id uuid,
        breach_peak numeric,
        primary key (party, family, kind, bucket, basis)
      ) with (fillfactor = 80);
      create index limit_usages_to_watch on limit_usages (status) where status <> 'WITHIN';

      create table expected_exercises (
        id bigint generated always as identity primary key,
        account code not null,
        option_series code not null,
        future_series code not null,
        quantity integer not null,
        certain boolean not null,
        expired_at timestamptz not null
      );

      create table full_reporting_days (
        trading_day date not null,
        party code not null,
        family code not null,
        primary key (trading_day, party, family)
      );

      -- Breaches and the event log

      create table breaches (
        id uuid primary key,
        sequence bigint generated always as identity unique,
        party code not null,
        family code,
        kind text not null,
        basis text not null,
        bucket text,
        limit_value numeric,
        opened_at timestamptz not null,
        cause jsonb not null,
        peak numeric not null,
        peak_at timestamptz not null,
        closed_at timestamptz,
        closing_cause jsonb,
        acknowledged_at timestamptz,
        acknowledged_by text,
        note text
      );
      create index on breaches (party, sequence);

      create table event_counter (
        only_row boolean primary key default true check (only_row),
        last bigint not null default 0
      );
      insert into event_counter default values;

      create table events (
        sequence bigint primary key,
        type text not null,
        at timestamptz not null,
        party code not null,
        family code,
        kind text,
        basis text,
        bucket text,
        status text,
        previous_status text,
        breach_id uuid,
        exposure numeric,
        limit_value numeric,
        cause jsonb not null,
        message text,
        details jsonb
      );
      create index on events (party, sequence);

      -- Jobs

      create table jobs (
        id uuid primary key,
        sequence bigint generated always as identity unique,
        kind text not null,
        parameters jsonb not null,
        dry_run boolean not null,
        once_key text unique,
        state text not null,
        attempt integer not null,
        interruptions integer not null default 0,
        progress double precision not null,
        result json,
        error text,
        actor jsonb not null,
        created_at timestamptz not null,
        started_at timestamptz,
        finished_at timestamptz
      );
      create index jobs_unfinished on jobs (sequence) where state in ('QUEUED', 'RUNNING');

      create table upload_parts (
        job_id uuid not null references jobs,
        part integer not null,
        bytes bytea not null,
        primary key (job_id, part)
      );
      alter table upload_parts alter bytes set storage external;

      -- Access

      create table api_keys (
        id uuid primary key,
        name code not null unique,
        secret_hash text not null unique,
        role text not null,
        parties text[],
        created_at timestamptz not null,
        created_by text not null,
        revoked_at timestamptz,
        revoked_by text
      );

      create table audit_entries (
        id bigint generated always as identity primary key,
        action text not null,
        subject text,
        details jsonb,
        recorded_at timestamptz not null,
        recorded_by text not null
      );
    `);
  }
}
