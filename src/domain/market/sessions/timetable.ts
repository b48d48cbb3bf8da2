import type { SeriesProfile } from '../../regime';
import { alwaysInForce, inForce, type Provenance } from '../../rules/dated';
import type { Rulebook } from '../../rules/rulebook';
import { addDays, instantAt, type IsoDate, type TimeOfDay } from '../../time';

/** It includes its start, but not its end. */
export interface Span {
  readonly start: Date;
  readonly end: Date;
}

/** A pre-market opening. Each cut-off falls somewhere in its span, which is empty where the moment is fixed. */
export interface Auction extends Span {
  readonly preOpeningEnd: Span;
  readonly allocationEnd: Span;
}

/** The morning or the afternoon. The span is that of continuous trading. */
export interface DaySession extends Span {
  readonly auction: Auction | null;
}

/** When one series trades on one business date. */
export interface Timetable {
  readonly day: readonly DaySession[];
  readonly night: Span | null;
  readonly readings: readonly Provenance[];
}

type Period = readonly [TimeOfDay, TimeOfDay];

/** A period that ends before it starts runs past midnight. */
export function spanOn(date: IsoDate, [start, end]: Period): Span {
  return { start: instantAt(date, start), end: instantAt(end < start ? addDays(date, 1) : date, end) };
}

export function isDuring(at: Date, { start, end }: Span): boolean {
  return at.getTime() >= start.getTime() && at.getTime() < end.getTime();
}

/** From the start of the session's auction, whose trades give the opening price, to its close. */
export function wholeSpanOf({ auction, start, end }: DaySession): Span {
  return { start: auction?.start ?? start, end };
}

export function timetableOf(rulebook: Rulebook, { series, product, expiry }: SeriesProfile, date: IsoDate): Timetable {
  const { calendar, sessions, data } = rulebook;
  calendar.requireCovered(rulebook.requireInHistory(date));
  const session = rulebook.sessionOf(product.family);
  if (!sessions.isTradingDay(date, session)) return { day: [], night: null, readings: [data.calendar] };

  const { nightClosures, auctions } = data.market;
  const halfDay = calendar.isHalfDay(date);
  const hours = alwaysInForce(sessions.rulesOf(session).hours, date);
  const night = halfDay ? null : inForce(sessions.rulesOf(session).night, date);
  const schedule = Object.values(auctions).find(
    ({ roots }) => series.kind === 'FUTURES' && roots.includes(series.root),
  );
  const openings = inForce(schedule?.openings, date);

  const auctionBefore = (open: TimeOfDay): Auction | null => {
    const opening = openings?.value.find((candidate) => candidate.open === open);
    if (!opening) return null;
    return {
      ...spanOn(date, [opening.start, open]),
      preOpeningEnd: spanOn(date, opening.preOpeningEnd),
      allocationEnd: spanOn(date, opening.allocationEnd),
    };
  };
  const untilExpiry = <T extends Span>(span: T): T[] => {
    if (!expiry || span.end <= expiry.close) return [span];
    return span.start < expiry.close ? [{ ...span, end: expiry.close }] : [];
  };
  // A half day runs straight through, with no break.
  const periods = halfDay
    ? hours.value.day.slice(0, 1).map(([start]): Period => [start, hours.value.halfDayClose])
    : hours.value.day;
  return {
    day: periods.flatMap((period) => untilExpiry({ ...spanOn(date, period), auction: auctionBefore(period[0]) })),
    night: night && !nightClosures.days[date] ? (untilExpiry(spanOn(date, night.value))[0] ?? null) : null,
    readings: [data.calendar, hours, openings, night, night && nightClosures].filter((reading) => reading !== null),
  };
}
