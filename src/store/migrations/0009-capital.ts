import { Migration } from '@mikro-orm/migrations';

export class CapitalMigration extends Migration {
  override up(): void {
    this.addSql(`
      -- Nothing is monitored until \`since\` is set, by the first capital figure or risk parameter file.
      create table capital_state (
        only_row boolean primary key default true check (only_row),
        since timestamptz,
        inputs bigint not null default 0,
        closes bigint not null default 0
      );
      insert into capital_state default values;

      -- Whoever changes margins, statuses or cases locks this row first.
      create table capital_monitor (
        only_row boolean primary key default true check (only_row),
        passes bigint not null default 0,
        basis jsonb,
        passed_at timestamptz,
        rest_until timestamptz not null default '-infinity',
        job_id uuid
      );
      insert into capital_monitor default values;

      -- How much of the ledger and the records the monitor has seen. It has a row once \`since\` is set.
      create table capital_ledger_cursor (
        only_row boolean primary key default true check (only_row),
        unseen_fills int8multirange not null,
        busts bigint not null,
        last_snapshot bigint not null,
        last_entry bigint not null,
        last_risk_file bigint not null
      );

      create table capital_entries (
        id bigint generated always as identity primary key,
        kind text not null,
        participant code,
        currency text,
        value numeric,
        effective_from date not null,
        notified_at timestamptz,
        decision text,
        decided_at timestamptz,
        decided_by text,
        recorded_at timestamptz not null,
        recorded_by text not null
      );

      create table capital_settings (
        id bigint generated always as identity primary key,
        default_participant code not null,
        apportionment_cut_off text,
        recorded_at timestamptz not null,
        recorded_by text not null
      );

      create table capital_closes (
        date date primary key,
        provisional boolean not null,
        pricing text not null,
        clearing text not null,
        margins jsonb not null
      );

      -- A late record has changed the positions from this instant on, and the closes since have yet to follow it.
      create table capital_close_marks (
        id bigint generated always as identity primary key,
        since timestamptz not null
      );

      create table capital_usages (
        participant code not null,
        kind text not null,
        status text not null,
        heading_over boolean not null,
        breach_id uuid,
        breach_peak numeric,
        primary key (participant, kind)
      );

      create table remedial_cases (
        id uuid primary key,
        sequence bigint generated always as identity unique,
        participant code not null,
        state text not null,
        found_on date not null,
        close_date date not null,
        provisional boolean not null,
        gross_margin numeric,
        net_margin numeric,
        gross_limit numeric,
        net_limit numeric,
        gross_excess numeric,
        net_excess numeric,
        additional_margin numeric,
        capital_to_cure numeric,
        deadline_on date,
        grace_ends_on date,
        deadline_problem text,
        cured_on date,
        extended_to date,
        extension_conditions text,
        opened_at timestamptz not null,
        changed_at timestamptz not null
      );

      create table remedial_alarms (
        case_id uuid not null references remedial_cases deferrable initially deferred,
        due_at timestamptz not null,
        business_days_left integer not null,
        fired_at timestamptz,
        primary key (case_id, due_at, business_days_left)
      );
      create index remedial_alarms_waiting on remedial_alarms (due_at) where fired_at is null;

      create index fill_busts_by_time on fill_busts (recorded_at);
    `);
  }
}
