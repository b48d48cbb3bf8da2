import type { CapitalLimitKind } from '../../domain/capital/usages';
import type { LimitStatus } from '../../domain/limits/usage';
import { Columns, type Sql } from '../sql';

/** How a participant stood against one limit when it was last judged. */
export interface JudgedUsage {
  readonly participant: string;
  readonly kind: CapitalLimitKind;
  readonly status: LimitStatus;
  readonly headingOver: boolean;
  readonly breachId: string | null;
  readonly breachPeak: string | null;
}

const columns = new Columns<JudgedUsage>({
  participant: ['text', (usage) => usage.participant],
  kind: ['text', (usage) => usage.kind],
  status: ['text', (usage) => usage.status],
  heading_over: ['boolean', (usage) => usage.headingOver],
  breach_id: ['uuid', (usage) => usage.breachId],
  breach_peak: ['numeric', (usage) => usage.breachPeak],
});

export function readJudgedUsages(sql: Sql): Promise<JudgedUsage[]> {
  return sql.query<JudgedUsage>(
    `select participant, kind, status, heading_over as "headingOver", breach_id as "breachId",
       breach_peak as "breachPeak" from capital_usages`,
  );
}

export function saveJudgedUsages(sql: Sql, usages: readonly JudgedUsage[]): Promise<void> {
  const replacing = `on conflict (participant, kind) do update set status = excluded.status,
    heading_over = excluded.heading_over, breach_id = excluded.breach_id, breach_peak = excluded.breach_peak`;
  return columns.insert(sql, 'capital_usages', usages, replacing);
}
