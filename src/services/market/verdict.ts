import type { Decimal } from '../../domain/decimal';
import { InputError } from '../../domain/errors';
import { Contract } from '../../domain/market/contract';
import { isFeedStale } from '../../domain/market/feed';
import { checkPrice, judgePrice, type PriceBound, type PriceReason } from '../../domain/market/prices';
import { actionsIn, type Phase } from '../../domain/market/sessions/phases';
import { isDuring, wholeSpanOf } from '../../domain/market/sessions/timetable';
import type { Side } from '../../domain/positions';
import type { SeriesKey } from '../../domain/series';
import { businessDateOf, formatInstant } from '../../domain/time';
import { readCoolingOffs } from '../../store/market/cooling-offs';
import { readHeardUntil } from '../../store/market/days';
import { readEdgeTrade } from '../../store/market/trades';
import type { App } from '../app';
import type { View } from '../book/book';
import { readNightBand, readPhases } from './sessions';
import { sharedRead } from './shared-reads';

export const EXCHANGE_REASONS = {
  PHASE_FORBIDS: 'The market is closed, or in a phase that takes no limit orders.',
  OFF_TICK: 'The price is not a multiple of the tick.',
  OUTSIDE_COOLING_OFF_BAND: 'In a cooling-off, it buys above the band or sells below it.',
  OUTSIDE_NIGHT_LIMIT: "In the night session, the price is too far from the day session's last trade.",
} as const;
export type ExchangeReasonCode = keyof typeof EXCHANGE_REASONS;

export const EXCHANGE_CHECKS = {
  PHASE: 'Whether the market takes limit orders now.',
  TICK: 'Whether the price is on a tick.',
  COOLING_OFF_BAND: 'Whether a cooling-off is running, and the price is within its band.',
  NIGHT_LIMIT: "Whether the price is within the night session's limit.",
} as const;
export type ExchangeCheck = keyof typeof EXCHANGE_CHECKS;

export interface PricedOrder {
  readonly series: SeriesKey;
  readonly side: Side;
  readonly price: Decimal;
}

interface Unchecked {
  readonly check: ExchangeCheck;
  readonly message: string;
}

export interface ExchangeVerdict {
  readonly reasons: PriceReason<ExchangeReasonCode>[];
  readonly unchecked: Unchecked[];
}

/** A check's bound on the price, why it could not be made, or null where it does not apply. */
type Finding = PriceBound<ExchangeReasonCode> | Unchecked | null;

/** Why the exchange would reject a limit order now. */
export async function exchangeVerdict(app: App, { regime }: View, order: PricedOrder): Promise<ExchangeVerdict> {
  checkPrice(order.price, ['price']);
  const now = app.clock.now();
  let contract: Contract;
  try {
    contract = Contract.on(regime, regime.profile(order.series), businessDateOf(now));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const checks = Object.keys(EXCHANGE_CHECKS) as ExchangeCheck[];
    return { reasons: [], unchecked: checks.map((check) => ({ check, message: error.message })) };
  }

  const phases = await readPhases(app.db, contract, now);
  const verdict = phaseVerdict(contract, phases);
  const finding = phases.includes('NIGHT_TRADING')
    ? await nightLimit(app, contract, now)
    : await coolingOffBand(app, contract, order.side, now);
  if (finding && 'check' in finding) verdict.unchecked.push(finding);
  if (contract.ladder)
    verdict.reasons.push(...judgePrice(order, contract.ladder, finding && 'code' in finding ? [finding] : []));
  else
    verdict.unchecked.push({
      check: 'TICK',
      message: `The tick of ${contract.profile.name} is not known. Add it in a rule file.`,
    });
  return verdict;
}

function phaseVerdict({ profile }: Contract, phases: readonly Phase[]): ExchangeVerdict {
  const forbidding = phases.filter((phase) => !actionsIn([phase]).includes('ENTER_LIMIT'));
  if (forbidding.length === 0) return { reasons: [], unchecked: [] };
  if (forbidding.length < phases.length) {
    const message = `The pre-opening of ${profile.name} ends at a random moment about now, and no state message has said when.`;
    return { reasons: [], unchecked: [{ check: 'PHASE', message }] };
  }
  const message = `${profile.name} takes no limit orders now: its phase is ${phases.join(' or ')}.`;
  return { reasons: [{ code: 'PHASE_FORBIDS', message, nearestPrice: null }], unchecked: [] };
}

async function coolingOffBand(app: App, contract: Contract, side: Side, now: Date): Promise<Finding> {
  const { control, profile } = contract;
  const session = contract.sessionAt(now);
  if (!control || !session || !isDuring(now, session)) return null;
  const span = wholeSpanOf(session);
  const [coolingOffs, lastTrade, heardUntil] = await sharedRead(app, `${profile.key} ${span.start.getTime()}`, (sql) =>
    Promise.all([
      readCoolingOffs(sql, profile.key, span),
      readEdgeTrade(sql, profile.key, 'last', span),
      readHeardUntil(sql, contract.date),
    ]),
  );
  const running = coolingOffs.findLast(({ start }) => start <= now);
  if (running && now < running.end) {
    const { lower, upper, end } = running;
    const refused = side === 'BUY' ? `buy above ${upper.toFixed()}` : `sell below ${lower.toFixed()}`;
    const message = `${profile.name} is cooling off until ${formatInstant(end)}, and takes no ${refused}.`;
    return { code: 'OUTSIDE_COOLING_OFF_BAND', message, ...(side === 'BUY' ? { highest: upper } : { lowest: lower }) };
  }
  const possible = control.hours.some(
    ({ start, end }) => now >= start && now.getTime() < end.getTime() + control.coolingOffMs,
  );
  if (!possible || (lastTrade && !isFeedStale(contract.timetable, heardUntil, now))) return null;
  const cause = lastTrade ? 'The market feed has stopped' : 'No trade has been posted in this session';
  return { check: 'COOLING_OFF_BAND', message: `${cause}, so ${profile.name} may be cooling off.` };
}

async function nightLimit(app: App, contract: Contract, now: Date): Promise<Finding> {
  const { key, name } = contract.profile;
  if (!contract.nightLimit) return null;
  const [band, heardUntil] = await sharedRead(app, `${key} ${contract.date}`, (sql) =>
    Promise.all([readNightBand(sql, contract), readHeardUntil(sql, contract.date)]),
  );
  if (!band) {
    return {
      check: 'NIGHT_LIMIT',
      message: `No trade of ${name} has been posted for the day session of ${contract.date}.`,
    };
  }
  if (isFeedStale(contract.timetable, heardUntil, now)) {
    return {
      check: 'NIGHT_LIMIT',
      message: `The market feed stopped before the close, so the last trade of ${name} is not known.`,
    };
  }
  const { reference, lower, upper } = band;
  const message = `Tonight ${name} takes prices from ${lower.toFixed()} to ${upper.toFixed()}, as the day's last trade was at ${reference.toFixed()}.`;
  return { code: 'OUTSIDE_NIGHT_LIMIT', message, lowest: lower, highest: upper };
}
