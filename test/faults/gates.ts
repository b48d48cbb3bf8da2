import type { PostgresServer } from './servers';
import type { Referee } from './referee';

/** A fill whose id starts with this stops at the fill gates. */
export const HELD = 'held';

/** The places where a transaction can be made to wait, so that a fault meets it there and not by luck. */
const GATES = { afterFillWritten: 1, atFillCommit: 2, atImportEnd: 3 };
const LOCK_CLASS = 1;

export const CREATE_GATES = `
  create function wait_at_gate() returns trigger language plpgsql as
    'begin perform pg_advisory_xact_lock_shared(${LOCK_CLASS}, tg_argv[0]::integer); return new; end';
  create trigger written_gate after insert on fills
    for each row when (new.id like '${HELD}%') execute function wait_at_gate(${GATES.afterFillWritten});
  create constraint trigger commit_gate after insert on fills initially deferred
    for each row when (new.id like '${HELD}%') execute function wait_at_gate(${GATES.atFillCommit});
  create trigger import_gate before update on jobs
    for each row when (new.kind = 'IMPORT' and new.state = 'SUCCEEDED') execute function wait_at_gate(${GATES.atImportEnd})`;

export interface Gate {
  /** Waits for a transaction to reach the gate, and gives the name of its process. */
  reached(): Promise<string>;
  open(): Promise<unknown>;
}

export function withGateShut<T>(
  postgres: PostgresServer,
  referee: Referee,
  name: keyof typeof GATES,
  use: (gate: Gate) => Promise<T>,
) {
  const key = [LOCK_CLASS, GATES[name]];
  return postgres.session(async (client) => {
    const waiter = async () => {
      const { rows } = await client.query(
        `select application_name from pg_locks join pg_stat_activity using (pid)
         where locktype = 'advisory' and classid = $1 and objid = $2 and not granted`,
        key,
      );
      return rows[0]?.application_name;
    };
    await client.query('select pg_advisory_lock($1, $2)', key);
    return use({
      reached: () => referee.until('availability', `a transaction to reach the gate ${name}`, waiter),
      open: () => client.query('select pg_advisory_unlock($1, $2)', key),
    });
  });
}
