import { flagsOf, type UsageFlag } from '../../domain/limits/explanation';
import type { KeptUsage } from '../../domain/limits/monitor';
import { LIMIT_STATUSES, type LimitStatus, type Usage } from '../../domain/limits/usage';
import { readPendingExercises, type PendingExercise } from '../../store/exercises';
import type { Sql } from '../../store/sql';
import { countUsages, readUsagePage, USAGE_ORDERS, type UsageFilter, type UsageOrder } from '../../store/usages';
import type { App } from '../app';
import { heldAtSeveralParticipants } from '../approvals/participants';
import type { View } from '../book/book';
import { readPage, type Page, type PageRequest } from '../paging';
import { requireSelection } from '../selection';

export interface UsageSelection {
  readonly party?: string | null;
  readonly family?: string | null;
  readonly status?: readonly LimitStatus[] | null;
}

async function filterOf(sql: Sql, view: View, { party, family, status }: UsageSelection): Promise<UsageFilter> {
  await requireSelection(sql, view, { party, family });
  return { parties: view.scope.partiesOf(party), families: family == null ? null : [family], statuses: status };
}

export async function listUsages(
  { db }: App,
  view: View,
  request: UsageSelection & PageRequest & { order?: UsageOrder | null },
): Promise<Page<KeptUsage>> {
  const order = request.order ?? 'BY_PARTY';
  const filter = await filterOf(db, view, request);
  return readPage(request, USAGE_ORDERS[order], (after, limit) => readUsagePage(db, filter, order, after, limit));
}

export async function countByStatus(
  { db }: App,
  view: View,
  selection: UsageSelection,
): Promise<{ status: LimitStatus; count: number }[]> {
  const counts = await countUsages(db, await filterOf(db, view, selection));
  return LIMIT_STATUSES.map((status) => ({ status, count: counts.get(status) ?? 0 }));
}

/** An option is live again if the clock has been set back, or its expiry moved. */
export async function listPendingExercises({ db }: App, { scope, regime }: View): Promise<PendingExercise[]> {
  const pending = await readPendingExercises(db);
  return pending.filter(
    ({ account, option, future }) =>
      scope.seesAccount(account) && regime.profile(option).expired && !regime.profile(future).expired,
  );
}

export async function readFlags(app: App, view: View, usages: readonly Usage[]): Promise<UsageFlag[][]> {
  const { regime, structure } = view;
  const awaited = new Set(
    (await listPendingExercises(app, view)).flatMap(({ account, future }) =>
      structure.partiesAbove(account).map((party) => `${regime.profile(future).product.family} ${party}`),
    ),
  );
  const parties = new Set<string | null>(usages.map(({ party }) => party));
  const overrides = view.schedule.overrides.filter(({ party }) => parties.has(party));
  const split = await heldAtSeveralParticipants(app.db, view, overrides);
  return usages.map((usage) => {
    const { party, line } = usage;
    const flags = flagsOf(usage, view);
    if (awaited.has(`${line.family} ${party}`)) flags.push('EXERCISE_PENDING');
    if (split.some((one) => one.party === party && one.family === line.family)) flags.push('SEVERAL_PARTICIPANTS');
    if (view.schedule.pendingAdjustment(line.family)) flags.push('ADJUSTMENT_PENDING');
    return flags;
  });
}
