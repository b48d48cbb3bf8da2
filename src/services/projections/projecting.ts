import { atPath } from '../../domain/errors';
import { positionKey } from '../../domain/positions';
import { Horizon } from '../../domain/projections/horizon';
import type { Outlook } from '../../domain/projections/outlook';
import { Projection, type AwaitedFutures } from '../../domain/projections/projection';
import { Regime } from '../../domain/regime';
import type { Transaction } from '../../store/database';
import { readDeltasDated } from '../../store/deltas';
import { readPendingExercises } from '../../store/exercises';
import { readLastExecutions } from '../../store/fills';
import { streamPositions } from '../../store/positions';
import type { App } from '../app';
import type { View } from '../book/book';
import type { Reference } from '../book/reference';
import type { Progress } from '../jobs/run';
import { readNetted } from '../limits/netted';
import { requireSelection } from '../selection';

export const DEFAULT_DAYS_AHEAD = 20;

export interface ProjectionRequest {
  readonly party: string;
  readonly family?: string | null;
  readonly days?: number | null;
}

interface Extent {
  readonly now: Date;
  readonly days: number;
  /** The whole book, if none are given. */
  readonly accounts?: readonly string[];
  readonly progress?: Progress | undefined;
}

/** Projects the kept positions. `tx` must show the same moment as `reference`. */
export async function project(tx: Transaction, reference: Reference, extent: Extent): Promise<Projection> {
  const { now, days, accounts, progress } = extent;
  const { rulebook, deltas, date, at, validUntil } = reference.regime;
  const regime = now > at && now < validUntil ? new Regime(rulebook, deltas, now) : reference.regime;
  const start = { regime, structure: reference.structure, schedule: reference.schedule.under(regime) };
  const deltasAhead = await readDeltasDated(tx, date);
  const projection = new Projection(atPath(['days'], () => new Horizon(start, days, deltasAhead)));
  const total = accounts?.length ?? reference.structure.accounts.size;
  let done = 0;
  for await (const positions of streamPositions(tx, { accounts })) {
    for (const position of positions) projection.add(position);
    done += new Set(positions.map(({ account }) => account)).size;
    await progress?.(done / Math.max(done, total, 1));
  }
  for (const position of await readNetted(tx, start.schedule, { accounts })) projection.add(position);
  for (const futures of await awaitedFutures(tx, regime, accounts)) projection.expect(futures);
  return projection;
}

/** Once the future has been traded, some of what is awaited may have come, so the rest is no longer certain. */
async function awaitedFutures(
  tx: Transaction,
  regime: Regime,
  accounts?: readonly string[],
): Promise<AwaitedFutures[]> {
  const wanted = accounts && new Set(accounts);
  const pending = (await readPendingExercises(tx))
    .filter(({ account, option }) => (wanted?.has(account) ?? true) && regime.profile(option).expired)
    .map((exercise) => ({ ...exercise, series: exercise.future }));
  const traded = await readLastExecutions(tx, pending);
  return pending.map((exercise) => {
    const last = traded.get(positionKey(exercise));
    return last && last >= exercise.expiredAt ? { ...exercise, certain: false } : exercise;
  });
}

export function projectParty(
  { book, clock }: App,
  view: View,
  { party, family, days }: ProjectionRequest,
): Promise<{ horizon: Horizon; outlooks: Outlook[] }> {
  return book.read(async (tx, reference) => {
    await requireSelection(tx, view, { party, family });
    const accounts = reference.structure.accountsBeneath(view.scope.partiesOf(party) ?? []);
    const projection = await project(tx, reference, { now: clock.now(), days: days ?? DEFAULT_DAYS_AHEAD, accounts });
    const outlooks = projection.outlooksOf(party).filter(({ line }) => family == null || line.family === family);
    return { horizon: projection.horizon, outlooks };
  });
}
