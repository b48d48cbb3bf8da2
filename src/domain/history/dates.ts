import { DAY_MS, startOfBusinessDate, type IsoDate } from '../time';

/** The last millisecond of a business date. */
export function endOfBusinessDate(date: IsoDate): Date {
  return new Date(startOfBusinessDate(date).getTime() + DAY_MS - 1);
}
