import type { Actor } from '../../domain/access';
import { atPath, InputError } from '../../domain/errors';
import { Contract } from '../../domain/market/contract';
import { bandAround, type Band } from '../../domain/market/prices';
import {
  auctionAt,
  checkCutOff,
  CUT_OFF_BEFORE,
  type AnnouncedPhase,
  type Phase,
} from '../../domain/market/sessions/phases';
import { wholeSpanOf } from '../../domain/market/sessions/timetable';
import { formatInstant } from '../../domain/time';
import { readCutOffs, saveCutOff } from '../../store/market/cut-offs';
import { readEdgeTrade } from '../../store/market/trades';
import type { Sql } from '../../store/sql';
import type { App } from '../app';
import { audit } from '../audit';

/** How far a feed's clock may run ahead of ours. */
const MAX_SKEW_MS = 60_000;

export function requirePast(at: Date, now: Date, field: string): void {
  if (at.getTime() <= now.getTime() + MAX_SKEW_MS) return;
  throw new InputError(`${formatInstant(at)} is in the future: the time is ${formatInstant(now)}.`, 'INVALID', [field]);
}

/** One phase, or two where a random cut-off may have passed and no state message says. */
export async function readPhases(sql: Sql, contract: Contract, at: Date): Promise<Phase[]> {
  const phases = contract.phasesAt(at);
  const auction = phases.length > 1 && auctionAt(contract.timetable, at);
  return auction ? contract.phasesAt(at, await readCutOffs(sql, contract.profile.series.root, auction)) : phases;
}

/** Null where there is no night limit, or no trade of the day to work it out from. */
export async function readNightBand(
  sql: Sql,
  { profile, timetable, nightLimit, ladder }: Contract,
): Promise<Band | null> {
  const [first, last] = [timetable.day[0], timetable.day.at(-1)];
  if (!nightLimit || !ladder || !timetable.night || !first || !last) return null;
  const trade = await readEdgeTrade(sql, profile.key, 'last', { start: wholeSpanOf(first).start, end: last.end });
  return trade && bandAround(trade.price, nightLimit.value, ladder);
}

export interface StateMessage {
  readonly series: string;
  readonly phase: AnnouncedPhase;
  readonly at: Date;
}

/** Records when a phase began, for every future of the series' root. A later message replaces an earlier one. */
export async function recordStateMessage(
  { db, book, clock }: App,
  actor: Actor,
  message: StateMessage,
): Promise<Contract> {
  const { regime } = await book.current();
  const { series, phase, at } = message;
  const now = clock.now();
  requirePast(at, now, 'at');
  const contract = atPath(['series'], () => Contract.named(regime, series, at));
  const auction = auctionAt(contract.timetable, at);
  if (!auction) {
    throw new InputError(`${contract.profile.name} has no pre-market opening at ${formatInstant(at)}.`, 'INVALID', [
      'at',
    ]);
  }
  checkCutOff(at, auction[CUT_OFF_BEFORE[phase]], ['at']);
  const { root } = contract.profile.series;
  await db.transaction(async (tx) => {
    await saveCutOff(tx, root, auction, phase, at);
    audit({ tx, stamp: { recordedAt: now, recordedBy: actor.name } }, 'marketState.record', root, { phase, at });
  });
  return contract;
}
