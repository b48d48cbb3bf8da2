import type { Decimal } from '../../../domain/decimal';
import { InputError, quoted } from '../../../domain/errors';
import { groupBy } from '../../../domain/maps';
import { Contract } from '../../../domain/market/contract';
import { checkPrice } from '../../../domain/market/prices';
import { checkCode } from '../../../domain/text';
import { businessDateOf, formatInstant, type IsoDate } from '../../../domain/time';
import { grouped } from '../../../domain/wording';
import { noteMarketDays, readSweptDays } from '../../../store/market/days';
import { addTrades, readNamesakes, type MarketTrade, type MarketTradeType } from '../../../store/market/trades';
import type { App } from '../../app';
import { requirePast } from '../sessions';
import { posting, watchedAt, type Post, type Watched } from './post';
import { sweptDayRefusal } from './sweeping';

const MAX_TRADES = 10_000;

export interface TradeRequest {
  readonly id: string;
  readonly series: string;
  readonly price: Decimal;
  readonly executedAt: Date;
  readonly type?: MarketTradeType | null;
}

export interface TradeResult {
  readonly id: string;
  readonly outcome: 'RECORDED' | 'DUPLICATE' | 'CONFLICT' | 'INVALID';
  readonly counts: boolean;
  readonly message: string | null;
}

interface Admitted extends MarketTrade {
  readonly watched: Watched | null;
}

const keyOf = ({ series, date, id }: MarketTrade): string => `${series} ${date} ${id}`;

/** One result a trade. They may come in any order, and any number of times. A post with none is a heartbeat. */
export function recordMarketTrades(app: App, requests: readonly TradeRequest[]): Promise<TradeResult[]> {
  if (requests.length > MAX_TRADES)
    throw new InputError(`Post at most ${grouped(MAX_TRADES)} trades at once.`, 'INVALID', ['trades']);
  return posting(app, async (post) => {
    const swept = await readSweptDays(
      post.tx,
      requests.map(({ executedAt }) => businessDateOf(executedAt)),
    );
    const admissions = requests.map((request) => ({ id: request.id, trade: admitted(post, request, swept) }));
    const valid = admissions.flatMap(({ trade }) => (trade instanceof InputError ? [] : trade));
    const known = new Map<string, MarketTrade>((await readNamesakes(post.tx, valid)).map((old) => [keyOf(old), old]));
    const fresh = valid.filter((trade) => !known.has(keyOf(trade)) && known.set(keyOf(trade), trade));
    await addTrades(post.tx, fresh);
    await noteFeed(post, requests.length === 0 ? [post.now] : valid.map(({ at }) => at));
    await reviewSessions(post, fresh);

    const counted = new Set((await readNamesakes(post.tx, valid)).filter(({ counts }) => counts).map(keyOf));
    return admissions.map(({ id, trade }): TradeResult => {
      if (trade instanceof InputError) return { id, outcome: 'INVALID', counts: false, message: trade.message };
      const first = known.get(keyOf(trade)) as MarketTrade;
      if (first.at.getTime() !== trade.at.getTime() || !first.price.eq(trade.price) || first.type !== trade.type) {
        const message = `The trade ${quoted(id)} was posted with another price, time or type. The first stands.`;
        return { id, outcome: 'CONFLICT', counts: false, message };
      }
      return {
        id,
        outcome: first === trade ? 'RECORDED' : 'DUPLICATE',
        counts: counted.has(keyOf(trade)),
        message: null,
      };
    });
  });
}

/** What comes after the day close says nothing of whether the day session's trades all came. */
function noteFeed({ tx, regime, now }: Post, instants: readonly Date[]): Promise<void> {
  const days = [...groupBy(instants, businessDateOf)].map(([date, heard]) => {
    const close = regime.rulebook.sessions.dayClose(date);
    const byDay = heard.filter((at) => at <= close).map(Number);
    return { date, heardUntil: byDay.length > 0 ? new Date(Math.max(...byDay)) : null };
  });
  return noteMarketDays(tx, days, now);
}

function admitted(post: Post, request: TradeRequest, swept: ReadonlySet<IsoDate>): Admitted | InputError {
  try {
    const trade = admit(post, request);
    return swept.has(trade.date) ? sweptDayRefusal(trade.date) : trade;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function admit({ regime, now }: Post, request: TradeRequest): Admitted {
  const { id, price, executedAt: at } = request;
  const type = request.type ?? 'NORMAL';
  checkCode(id, 'id');
  checkPrice(price);
  requirePast(at, now, 'executedAt');
  const contract = Contract.named(regime, request.series, at);
  const { profile, timetable, ladder, date } = contract;
  if (type === 'NORMAL') {
    const atNight = timetable.night && at >= timetable.night.start && at <= timetable.night.end;
    if (!atNight && !contract.sessionAt(at))
      throw new InputError(`${profile.name} does not trade at ${formatInstant(at)}.`);
    if (ladder && !ladder.has(price)) throw new InputError(`${price.toFixed()} is not on a tick of ${profile.name}.`);
  }
  return {
    series: profile.key,
    date,
    id,
    at,
    price,
    type,
    watched: type === 'NORMAL' ? watchedAt(contract, at) : null,
  };
}

/** Reviews each session that has new trades, from the earliest of them. */
async function reviewSessions(post: Post, trades: readonly Admitted[]): Promise<void> {
  const reviewed = new Set<string>();
  for (const { watched, at } of trades.toSorted((a, b) => a.at.getTime() - b.at.getTime())) {
    const key = `${watched?.series} ${watched?.session.start.getTime()}`;
    if (!watched || reviewed.has(key)) continue;
    reviewed.add(key);
    await post.review(watched, at);
  }
}
