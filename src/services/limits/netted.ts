import type { LimitSchedule } from '../../domain/limits/schedule';
import { FLAT, type Position } from '../../domain/positions';
import { startOfBusinessDate } from '../../domain/time';
import { readTradedSince, type TradeFilter } from '../../store/adjustments/lineage';
import type { Sql } from '../../store/sql';

/**
 * What has been traded in a class since its names came into doubt, as flat positions. Each may have netted a holding
 * to nothing by name. On a sheet they add no exposure, but give their parties the lines that must show as unknown.
 */
export async function readNetted(sql: Sql, schedule: LimitSchedule, filter: TradeFilter = {}): Promise<Position[]> {
  const { regime } = schedule;
  const netted: Position[][] = [];
  for (const { family, from } of schedule.pendingInForce) {
    const roots = regime.rulebook.families(regime.date).find(({ code }) => code === family)?.roots ?? [family];
    const traded = await readTradedSince(sql, roots, startOfBusinessDate(from), filter);
    netted.push(
      traded.filter(({ series }) => regime.profile(series).product.family === family).map((id) => ({ ...id, ...FLAT })),
    );
  }
  return netted.flat();
}
