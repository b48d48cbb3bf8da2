import { inForce } from '../rules/dated';
import type { Rulebook } from '../rules/rulebook';
import { addDays, businessDateOf, instantAt, type IsoDate, type TimeOfDay } from '../time';

/** From the first start to the last end of the T+1 sessions that follow a day session. Null if there is none. */
export function nightOf({ data, calendar, sessions }: Rulebook, date: IsoDate): { start: Date; end: Date } | null {
  if (calendar.provisional.isHalfDay(date) || data.market.nightClosures.days[date]) return null;
  const nights = Object.values(data.families).flatMap(({ session }) => {
    const hours = inForce(sessions.rulesOf(session).night, date)?.value;
    if (!hours || !sessions.isTradingDay(date, session)) return [];
    const [start, end] = hours;
    return [{ start: +instantAt(date, start), end: +instantAt(end < start ? addDays(date, 1) : date, end) }];
  });
  if (nights.length === 0) return null;
  return {
    start: new Date(Math.min(...nights.map(({ start }) => start))),
    end: new Date(Math.max(...nights.map(({ end }) => end))),
  };
}

export function isNight(rulebook: Rulebook, instant: Date): boolean {
  const night = nightOf(rulebook, businessDateOf(instant));
  return night !== null && instant >= night.start && instant < night.end;
}

/** The latest trading day whose day session has closed. */
export function lastClosedDay({ sessions }: Rulebook, instant: Date): IsoDate {
  return sessions.adjacentTradingDay(sessions.tradingDayOf(instant), -1);
}

/** HKCC Procedures 5.1: that trading day if it is notified before the cut-off, and otherwise the next. */
export function apportionmentDay({ sessions }: Rulebook, notifiedAt: Date, cutOff: TimeOfDay): IsoDate {
  const date = businessDateOf(notifiedAt);
  const inTime = sessions.isTradingDay(date) && notifiedAt < instantAt(date, cutOff);
  return inTime ? date : sessions.adjacentTradingDay(date, 1);
}

/** HKCC Procedures 5.4: a deposit must be arranged before the T+1 session that it is to cover. */
export function depositDay(rulebook: Rulebook, arrangedAt: Date): IsoDate {
  const date = businessDateOf(arrangedAt);
  const night = nightOf(rulebook, date);
  return night && arrangedAt >= night.start ? rulebook.sessions.adjacentTradingDay(date, 1) : date;
}
