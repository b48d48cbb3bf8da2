import { randomUUID } from 'node:crypto';
import { matchExcesses, type MatchedExcess, type NightExcess } from '../../../domain/capital/night-excesses';
import { describePastExcess } from '../../../domain/capital/wording';
import { Decimal } from '../../../domain/decimal';
import { saveBreaches } from '../../../store/breaches';
import { readNightBreaches } from '../../../store/capital/night';
import { readJudgedUsages, saveJudgedUsages, type JudgedUsage } from '../../../store/capital/usages';
import type { Transaction } from '../../../store/database';
import type { NewEvent } from '../../../store/events';
import { unseenUsage, usageEvent } from '../judging';

/** Raises and ends the breaches that the excesses call for, dated when they happened. Lock the monitor first. */
export async function raiseExcesses(
  tx: Transaction,
  found: ReadonlyMap<string, readonly NightExcess[]>,
): Promise<NewEvent[]> {
  if ([...found.values()].every((excesses) => excesses.length === 0)) return [];
  const kept = (await readJudgedUsages(tx)).filter(({ kind }) => kind === 'NIGHT_NET_MARGIN');
  const usages = new Map(kept.map((usage) => [usage.participant, usage]));
  const raised: NewEvent[] = [];
  for (const [participant, excesses] of found) {
    if (!excesses[0]) continue;
    let judged = usages.get(participant) ?? unseenUsage(participant, 'NIGHT_NET_MARGIN');
    for (const excess of matchExcesses(excesses, await readNightBreaches(tx, participant, excesses[0].opening.at))) {
      const { events, peaks, after } = follow(judged, excess);
      await saveBreaches(tx, events, peaks, excess.peak.at);
      raised.push(...events);
      judged = after;
    }
    await saveJudgedUsages(tx, [judged]);
  }
  return raised;
}

interface Outcome {
  readonly events: NewEvent[];
  readonly peaks: Map<string, string>;
  readonly after: JudgedUsage;
}

function follow(before: JudgedUsage, { opening, peak, closing, raised }: MatchedExcess): Outcome {
  const breachId = raised?.id ?? randomUUID();
  const highest = Decimal.max(peak.usage.exposure ?? 0, raised?.peak ?? 0);
  const peaks = new Map(raised?.peak.eq(highest) ? [] : [[breachId, highest.toFixed()]]);
  if (raised?.closedAt) return { events: [], peaks, after: before };

  const during: JudgedUsage = {
    ...before,
    status: raised ? before.status : 'BREACH',
    breachId,
    breachPeak: highest.toFixed(),
  };
  const events: NewEvent[] = [];
  if (!raised) {
    const event = usageEvent('BREACH_OPENED', opening, before, during);
    events.push(closing ? { ...event, message: describePastExcess(before.participant, opening, closing) } : event);
  }
  if (!closing) return { events, peaks, after: during };

  // An earlier excess that comes to light must not make a breach that is still open look ended.
  const isAside = before.breachId !== null && before.breachId !== breachId;
  const after = isAside ? before : { ...before, status: closing.usage.status, breachId: null, breachPeak: null };
  events.push({ ...usageEvent('BREACH_CLOSED', closing, during, after), breachId });
  return { events, peaks, after };
}
