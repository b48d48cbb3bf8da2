import { atPath, InputError } from '../../../domain/errors';
import { Contract } from '../../../domain/market/contract';
import { isFeedStale } from '../../../domain/market/feed';
import type { Band } from '../../../domain/market/prices';
import { wholeSpanOf } from '../../../domain/market/sessions/timetable';
import { coveredFutures } from '../../../domain/market/volatility/control';
import { idle, Watch, type Print, type VolatilityState } from '../../../domain/market/volatility/watch';
import type { Regime } from '../../../domain/regime';
import { alwaysInForce } from '../../../domain/rules/dated';
import { seriesKey } from '../../../domain/series';
import { businessDateOf, startOfBusinessDate } from '../../../domain/time';
import { readCoolingOffs } from '../../../store/market/cooling-offs';
import { readHeardUntil } from '../../../store/market/days';
import { readEdgeTrade, readTape } from '../../../store/market/trades';
import type { Sql } from '../../../store/sql';
import type { App } from '../../app';
import { mapPage, pageOf, type Page, type PageRequest } from '../../paging';
import { readNightBand } from '../sessions';
import { requireKeptDay } from './sweeping';

/** It is worked out from the stored trades and the time, so every process gives the same, and none need be running. */
export async function readState(sql: Sql, contract: Contract, at: Date): Promise<VolatilityState> {
  const { control, profile } = contract;
  const session = contract.sessionAt(at);
  if (!control || !session) return idle('NOT_MONITORED');
  const span = { start: wholeSpanOf(session).start, end: at };
  const coolingOffs = await readCoolingOffs(sql, profile.key, span);
  const lookBack = new Date(at.getTime() - control.lookBackMs);
  const tape = await readTape(sql, profile.key, span, coolingOffs.at(-1)?.start ?? null, {
    start: lookBack,
    end: lookBack,
  });
  return new Watch(control, session.end, tape, coolingOffs).stateAt(at);
}

export interface ControlledContract extends VolatilityState {
  readonly contract: Contract;
  readonly at: Date;
  readonly triggers: number;
  readonly lastTrade: Print | null;
  readonly nightBand: Band | null;
  readonly feedHeardUntil: Date | null;
  readonly feedIsStale: boolean;
}

export function requireControlled(contract: Contract): Contract {
  if (contract.control) return contract;
  const message = `Volatility control does not cover ${contract.profile.name} on ${contract.date}. If it does, say so in a rule file.`;
  throw new InputError(message, 'INVALID', ['series']);
}

function controlledContracts(regime: Regime, at: Date): Contract[] {
  const { rulebook } = regime;
  const date = rulebook.requireInHistory(businessDateOf(at));
  return [...new Set(alwaysInForce(rulebook.data.market.volatility.roots, date).value)]
    .flatMap((root) => coveredFutures(rulebook, root, date))
    .map((series) => Contract.on(regime, regime.profile(seriesKey(series)), date));
}

/** The contracts that are covered at an instant, by root and month. */
export async function listControlled(
  { db, book, clock }: App,
  request: PageRequest & { readonly series?: string | null; readonly at?: Date | null },
): Promise<Page<ControlledContract>> {
  const { regime } = await book.current();
  const at = request.at ?? clock.now();
  const [date, { series }] = [businessDateOf(at), request];
  const wanted =
    series == null ? null : requireControlled(atPath(['series'], () => Contract.named(regime, series, at)));
  const page = await pageOf(
    request,
    wanted ? [wanted] : controlledContracts(regime, at),
    ({ profile: { series } }) => `${series.root} ${series.year * 12 + series.month}`,
  );
  const today = { start: startOfBusinessDate(date), end: at };
  return db.snapshot(async (tx) => {
    await requireKeptDay(tx, date, ['at']);
    const feedHeardUntil = await readHeardUntil(tx, date);
    const reading = mapPage(page, async (contract) => {
      const { key } = contract.profile;
      const dayHasClosed = contract.timetable.day.every(({ end }) => end <= at);
      const [state, coolingOffs, lastTrade, nightBand] = await Promise.all([
        readState(tx, contract, at),
        readCoolingOffs(tx, key, today),
        readEdgeTrade(tx, key, 'last', today),
        dayHasClosed ? readNightBand(tx, contract) : null,
      ]);
      const feed = { feedHeardUntil, feedIsStale: isFeedStale(contract.timetable, feedHeardUntil, at) };
      return { ...state, ...feed, contract, at, triggers: coolingOffs.length, lastTrade, nightBand };
    });
    return { ...reading, nodes: await Promise.all(reading.nodes) };
  });
}
