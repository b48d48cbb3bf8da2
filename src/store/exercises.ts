import type { ExpectedExercise } from '../domain/limits/exercise';
import type { Side } from '../domain/positions';
import type { SeriesKey } from '../domain/series';
import { STANDS } from './fills';
import type { PositionId } from './positions';
import { Columns, type Sql } from './sql';

export interface PendingExercise extends ExpectedExercise {
  readonly account: string;
  readonly option: SeriesKey;
  readonly expiredAt: Date;
}

const columns = new Columns<PendingExercise>({
  account: ['text', (exercise) => exercise.account],
  option_series: ['text', (exercise) => exercise.option],
  future_series: ['text', (exercise) => exercise.future],
  quantity: ['integer', (exercise) => exercise.quantity],
  certain: ['boolean', (exercise) => exercise.certain],
  expired_at: ['timestamptz', (exercise) => exercise.expiredAt.toISOString()],
});

/** An option expires twice if the clock is set back or its expiry is moved. The later expectation stands. */
export async function addExpectedExercises(sql: Sql, exercises: readonly PendingExercise[]): Promise<void> {
  const options = new Set(exercises.map(({ option }) => option));
  await sql.query('delete from expected_exercises where option_series = any($1)', [[...options]]);
  await columns.insert(sql, 'expected_exercises', exercises);
}

/** Each exercise that no snapshot has overtaken, with how many futures its account still awaits on that side. */
const AWAITED = `select expected.*, sum(abs(quantity)) over (partition by account, future_series, sign(quantity)) - (
    select coalesce(sum(fills.quantity), 0) from fills
    where fills.account = expected.account and series = future_series and executed_at >= expired_at
      and (side = 'BUY') = (expected.quantity > 0) and ${STANDS}
  ) as awaited
  from expected_exercises expected join accounts on accounts.code = account
  where snapshot_at is null or snapshot_at < expired_at`;

/** Those for which neither enough of the futures, on the right side, nor a newer snapshot has arrived. */
export function readPendingExercises(sql: Sql): Promise<PendingExercise[]> {
  return sql.query<PendingExercise>(
    `select account, option_series as option, future_series as future, quantity, certain, expired_at as "expiredAt"
     from (${AWAITED}) exercise where awaited > 0 order by id`,
  );
}

export interface AwaitedFutures extends PositionId {
  readonly side: Side;
  /** Not above 0 once all have come. A bust can raise it again. */
  readonly quantity: number;
}

export function readAwaitedFutures(sql: Sql): Promise<AwaitedFutures[]> {
  return sql.query<AwaitedFutures>(
    `select account, future_series as series, case when quantity > 0 then 'BUY' else 'SELL' end as side,
       max(awaited) as quantity
     from (${AWAITED}) exercise group by 1, 2, 3`,
  );
}
