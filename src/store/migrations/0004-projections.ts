import { Migration } from '@mikro-orm/migrations';

export class ProjectionsMigration extends Migration {
  override up(): void {
    this.addSql(`
      create table projection_runs (
        id bigint generated always as identity primary key,
        job_id uuid not null,
        as_at timestamptz not null,
        last_date date not null
      );

      -- The findings of the latest run.
      create table projected_breaches (
        party code not null,
        family code not null,
        kind code not null,
        bucket code not null,
        basis code not null,
        date date not null,
        at timestamptz not null,
        cause text not null,
        certain boolean not null,
        exposure numeric,
        limit_value numeric not null,
        unwind numeric not null,
        peak_unwind numeric not null,
        unwind_by date not null,
        message text not null,
        primary key (party, family, kind, bucket, basis)
      );

      -- The days ahead and the days past both read deltas a date at a time.
      create index on deltas (date);
    `);
  }
}
