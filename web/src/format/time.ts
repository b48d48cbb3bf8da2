const DAY_MS = 86_400_000;

const inHongKong = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat('en-GB', { timeZone: 'Asia/Hong_Kong', hourCycle: 'h23', ...options });

const DAY = inHongKong({ day: 'numeric', month: 'short' });
const DATE = inHongKong({ day: 'numeric', month: 'short', year: 'numeric' });
const MINUTE = inHongKong({ hour: '2-digit', minute: '2-digit' });
const SECOND = inHongKong({ hour: '2-digit', minute: '2-digit', second: '2-digit' });

/** An instant, or a date: that is read as midnight UTC, which is the same day in Hong Kong. */
type When = string | number;

export const day = (when: When): string => DAY.format(new Date(when));
export const date = (when: When): string => DATE.format(new Date(when));
export const time = (when: When): string => SECOND.format(new Date(when));
export const instant = (when: When): string => `${date(when)} ${MINUTE.format(new Date(when))}`;

export function addDays(from: string, days: number): string {
  return new Date(Date.parse(from) + days * DAY_MS).toISOString().slice(0, 10);
}

/** "today", "in 3 days", "2 days ago". */
export function fromToday(today: string, to: string): string {
  const days = Math.round((Date.parse(to) - Date.parse(today)) / DAY_MS);
  return new Intl.RelativeTimeFormat('en', { numeric: 'auto' }).format(days, 'day');
}
