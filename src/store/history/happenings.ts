import type { CauseType } from '../../domain/events';
import type { Execution } from '../../domain/fills';
import type { Transaction } from '../database';
import { STANDS } from '../fills';
import { PLACE } from '../ledger';
import type { Sql } from '../sql';
import type { Stamp } from '../stamp';

/** Both ends are in it. */
export interface Period {
  readonly start: Date;
  readonly end: Date;
}

export interface PastFill extends Execution, Stamp {
  readonly id: string;
  readonly corrects: string | null;
}

export interface PastSnapshot extends Stamp {
  readonly asAt: Date;
  readonly jobId: string | null;
  readonly accounts: string[];
}

export interface SettingChange extends Stamp {
  readonly type: CauseType;
  readonly reference: string | null;
}

const STAMP = 'recorded_at as "recordedAt", recorded_by as "recordedBy"';
const FILLS_PER_FETCH = 2000;

/** The fills that still stand, in the order executed. */
export function streamFills(
  tx: Transaction,
  accounts: readonly string[],
  { start, end }: Period,
): AsyncGenerator<PastFill[]> {
  return tx.stream<PastFill>(
    `select id, account, series, side, quantity, effect, executed_at as "executedAt", corrects, ${STAMP} from fills
     where account = any($1) and executed_at between $2 and $3 and ${STANDS}
     order by executed_at, ${PLACE}`,
    [accounts, start, end],
    FILLS_PER_FETCH,
  );
}

/** All snapshots of one instant come as one, under the last file that gave any. */
export function readSnapshots(sql: Sql, accounts: readonly string[], { start, end }: Period): Promise<PastSnapshot[]> {
  return sql.query<PastSnapshot>(
    `select as_at as "asAt", accounts, job_id as "jobId", ${STAMP} from (
       select max(id) as id, json_agg(distinct account) as accounts from account_snapshots
       where account = any($1) and as_at between $2 and $3 group by as_at
     ) taken join account_snapshots using (id)`,
    [accounts, start, end],
  );
}

/** Each threshold that was set, and each approval or internal limit that was recorded or revoked. */
export function readSettingChanges(
  sql: Sql,
  parties: readonly string[] | null,
  { start, end }: Period,
): Promise<SettingChange[]> {
  const type = `case basis when 'INTERNAL' then 'INTERNAL_LIMIT' else 'APPROVAL' end`;
  return sql.query<SettingChange>(
    `select type, reference, ${STAMP} from (
       select ${type} as type, id::text as reference, party, recorded_at, recorded_by from limit_overrides
       union all select ${type}, id::text, party, revoked_at, revoked_by from limit_overrides
       union all select 'THRESHOLD', null, party, recorded_at, recorded_by from warning_thresholds
     ) changes where recorded_at between $2 and $3 and ($1::text[] is null or party is null or party = any($1))`,
    [parties, start, end],
  );
}
