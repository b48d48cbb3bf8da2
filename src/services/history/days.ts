import { atPath, InputError } from '../../domain/errors';
import type { PastDay } from '../../domain/history/chronicle';
import { endOfBusinessDate } from '../../domain/history/dates';
import { usageKey, type Usage } from '../../domain/limits/usage';
import { entryOf, groupBy } from '../../domain/maps';
import type { Regime } from '../../domain/regime';
import { compareText } from '../../domain/text';
import { addDays, businessDateOf, startOfBusinessDate, type IsoDate } from '../../domain/time';
import type { Store } from '../../store/database';
import { BreachRow } from '../../store/entities/breaches';
import type { Period } from '../../store/history/happenings';
import type { App } from '../app';
import type { View } from '../book/book';
import { readPage, type Order, type Page, type PageRequest } from '../paging';
import { replayDays, type ReplayExtent } from './replaying';
import { requireHistorySelection } from './selection';

export const MAX_PERIOD_DAYS = 366;

export interface PeriodRequest {
  readonly party?: string | null;
  readonly family?: string | null;
  readonly from: IsoDate;
  readonly to?: IsoDate | null;
  readonly underCurrentStructure?: boolean | null;
}

export interface BreachDayRequest extends PeriodRequest {
  readonly includeUnknown?: boolean | null;
}

export interface UsageHistory extends Pick<Usage, 'party' | 'line' | 'basis'> {
  readonly days: PastDay[];
}

export interface BreachDay extends PastDay {
  /** The episodes of the live log that were open at some time in the day. */
  readonly breachIds: string[];
}

export function periodOf({ from, to }: PeriodRequest, { rulebook }: Regime, now: Date): Period {
  const today = businessDateOf(now);
  const last = to == null || to > today ? today : to;
  atPath(['from'], () => rulebook.requireInHistory(from));
  if (from > today) throw new InputError(`${from} is still to come. Use a projection.`, 'INVALID', ['from']);
  if (last < from) throw new InputError(`The period ends on ${last}, before it starts.`, 'INVALID', ['to']);
  const latest = addDays(from, MAX_PERIOD_DAYS - 1);
  if (last > latest) {
    const message = `A period has at most ${MAX_PERIOD_DAYS} days. End this one on ${latest}, and ask again for the rest.`;
    throw new InputError(message, 'INVALID', ['to']);
  }
  return { start: startOfBusinessDate(from), end: last === today ? now : endOfBusinessDate(last) };
}

function extentOf({ clock }: App, { scope, regime }: View, request: PeriodRequest): ReplayExtent {
  return { ...request, period: periodOf(request, regime, clock.now()), parties: scope.partiesOf(request.party) };
}

/** A closed day tells nothing new, unless a breach opened on it. */
export function isWorthListing({ date, worst, opening }: PastDay, { rulebook }: Regime): boolean {
  const isOpen = rulebook.sessions.isTradingDay(date, rulebook.sessionOf(worst.line.family));
  return isOpen || (opening !== null && businessDateOf(opening.at) === date);
}

export function isUnclear({ worst: { status } }: PastDay, { includeUnknown }: BreachDayRequest): boolean {
  return status === 'BREACH' || (status === 'UNKNOWN' && includeUnknown !== false);
}

/** For each limit that the party had positions under, its days from the first of those on. */
export function readUsageHistories(app: App, view: View, request: PeriodRequest): Promise<UsageHistory[]> {
  const extent = extentOf(app, view, request);
  return app.book.read(async (tx, reference) => {
    await requireHistorySelection(tx, view, request);
    const histories = new Map<string, UsageHistory>();
    for await (const days of replayDays(tx, reference, extent)) {
      for (const day of days.filter((one) => isWorthListing(one, reference.regime))) {
        entryOf(histories, usageKey(day.worst), () => ({ ...day.worst, days: [] })).days.push(day);
      }
    }
    return [...histories.values()];
  });
}

const dayKey = ({ date, worst }: PastDay): string => `${date} ${usageKey(worst)}`;
const OLDEST_FIRST: Order<PastDay> = { shape: ['text'], valuesOf: (day) => [dayKey(day)] };

export function listBreachDays(
  app: App,
  view: View,
  request: BreachDayRequest & PageRequest,
): Promise<Page<BreachDay>> {
  const extent = extentOf(app, view, request);
  return readPage<BreachDay>(request, OLDEST_FIRST, ([after = ''], limit) =>
    app.book.read(async (tx, reference) => {
      await requireHistorySelection(tx, view, request);
      let found: PastDay[] = [];
      for await (const days of replayDays(tx, reference, extent)) {
        const wanted = days.filter(
          (day) => isUnclear(day, request) && dayKey(day) > after && isWorthListing(day, reference.regime),
        );
        found = [...found, ...wanted.sort((a, b) => compareText(dayKey(a), dayKey(b)))].slice(0, limit);
        if (found.length === limit) break;
      }
      return withEpisodes(tx, found, extent.period);
    }),
  );
}

async function withEpisodes({ em }: Store, days: readonly PastDay[], { start, end }: Period): Promise<BreachDay[]> {
  const episodes = await em.find(
    BreachRow,
    {
      party: [...new Set(days.map(({ worst }) => worst.party))],
      openedAt: { $lte: end },
      $or: [{ closedAt: null }, { closedAt: { $gt: start } }],
    },
    { orderBy: { sequence: 'asc' }, disableIdentityMap: true },
  );
  const byParty = groupBy(episodes, ({ party }) => party);
  return days.map((day) => {
    const { party, line, basis } = day.worst;
    const [first, last] = [startOfBusinessDate(day.date), endOfBusinessDate(day.date)];
    const open = (byParty.get(party) ?? [])
      .filter(
        ({ family, kind, bucket }) => family === line.family && kind === line.kind && (bucket ?? '') === line.bucket,
      )
      .filter((episode) => episode.basis === basis && episode.openedAt <= last && (episode.closedAt ?? last) > first);
    return { ...day, breachIds: open.map(({ id }) => id) };
  });
}
