import type { IsoDate } from '../../../domain/time';
import type { Context } from '../../kit';
import type { ProductFamily } from '../families';

export const IN_DOUBT =
  'Stock classes that await a corporate action. Their series may have netted by name, so that a line is too low or missing.';

/** As at a trading day's close, or by default now. */
export async function familiesInDoubt({ view }: Context, day?: IsoDate): Promise<ProductFamily[]> {
  const { schedule, regime } = await view();
  return schedule.familiesInDoubt(day ?? regime.date).map((code) => ({ code }));
}
