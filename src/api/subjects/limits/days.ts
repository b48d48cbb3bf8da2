import type * as domain from '../../../domain/limits/days';
import type { IsoDate } from '../../../domain/time';
import { DateScalar, Has, Shape } from '../../kit';
import { usageNode, UsageSnapshot } from './types';

@Shape('UsageDay', 'One usage over one business date, past or to come.')
export class UsageDay {
  @Has(() => DateScalar, 'The business date, which runs from 03:00 to 03:00.')
  date!: IsoDate;

  @Has(() => UsageSnapshot, 'The usage at its worst moment.')
  worst!: UsageSnapshot;

  @Has(() => UsageSnapshot, "The usage as the date ends, after that day's expiries.")
  end!: UsageSnapshot;
}

export function usageDayNode({ date, worst, end }: domain.UsageDay): UsageDay {
  return { date, worst: usageNode(worst), end: usageNode(end) };
}
