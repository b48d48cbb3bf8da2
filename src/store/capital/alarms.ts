import type { Alarm } from '../../domain/capital/cases';
import { Columns, type Sql } from '../sql';

export interface CaseAlarm extends Alarm {
  readonly caseId: string;
}

const columns = new Columns<CaseAlarm>({
  case_id: ['uuid', (alarm) => alarm.caseId],
  due_at: ['timestamptz', (alarm) => alarm.dueAt.toISOString()],
  business_days_left: ['integer', (alarm) => alarm.businessDaysLeft],
});

export async function hasDueAlarm(sql: Sql, now: Date): Promise<boolean> {
  return (
    (await sql.query('select from remedial_alarms where fired_at is null and due_at <= $1 limit 1', [now])).length > 0
  );
}

/** Each is given once. */
export function fireAlarms(sql: Sql, upTo: Date, now: Date): Promise<CaseAlarm[]> {
  return sql.query<CaseAlarm>(
    `update remedial_alarms set fired_at = $2 where fired_at is null and due_at <= $1
     returning case_id as "caseId", due_at as "dueAt", business_days_left as "businessDaysLeft"`,
    [upTo, now],
  );
}

/** Replaces all that have not fired. */
export async function setAlarms(sql: Sql, alarms: readonly CaseAlarm[]): Promise<void> {
  await sql.query('delete from remedial_alarms where fired_at is null');
  await columns.insert(
    sql,
    'remedial_alarms',
    alarms,
    'on conflict (case_id, due_at, business_days_left) do update set fired_at = null',
  );
}
