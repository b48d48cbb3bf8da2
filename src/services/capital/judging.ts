import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { isHeadingOver, type CapitalUsage } from '../../domain/capital/usages';
import { describeUsage } from '../../domain/capital/wording';
import { Decimal } from '../../domain/decimal';
import type { Cause, EventType } from '../../domain/events';
import { eventTypeOf } from '../../domain/limits/breaches';
import { saveBreaches } from '../../store/breaches';
import { readJudgedUsages, saveJudgedUsages, type JudgedUsage } from '../../store/capital/usages';
import type { Transaction } from '../../store/database';
import type { NewEvent } from '../../store/events';
import type { Moment } from './records';
import { readStandings } from './standing';

const UNSEEN = { status: 'WITHIN', headingOver: false, breachId: null, breachPeak: null } as const;

/** Sets every participant against its limits, and keeps the statuses and breach episodes. Lock the monitor first. */
export async function judgeParticipants(tx: Transaction, moment: Moment, cause: Cause): Promise<NewEvent[]> {
  const judged = await readJudgedUsages(tx);
  const previous = new Map(judged.map((usage) => [`${usage.kind} ${usage.participant}`, usage]));
  const standings = await readStandings(
    tx,
    moment,
    judged.map(({ participant }) => participant),
  );

  const events: NewEvent[] = [];
  const changed: JudgedUsage[] = [];
  const peaks = new Map<string, string>();
  for (const { participant, usages } of standings) {
    for (const usage of usages) {
      const { kind } = usage;
      const before = previous.get(`${kind} ${participant}`) ?? { participant, kind, ...UNSEEN };
      const after = follow(before, usage);
      if (isDeepStrictEqual(after, { ...before })) continue;
      changed.push(after);
      if (after.breachId && after.breachPeak && after.breachPeak !== before.breachPeak) {
        peaks.set(after.breachId, after.breachPeak);
      }
      for (const type of eventTypesOf(before, after)) {
        events.push({
          type,
          at: moment.now,
          party: participant,
          cause,
          kind,
          basis: 'REGULATORY',
          status: after.status,
          previousStatus: before.status,
          breachId: after.breachId ?? before.breachId,
          exposure: (usage.closingExposure ?? usage.exposure)?.toFixed(),
          limit: usage.limit?.toFixed(),
          message: describeUsage(participant, usage),
        });
      }
    }
  }
  await Promise.all([saveJudgedUsages(tx, changed), saveBreaches(tx, events, peaks, moment.now)]);
  return events;
}

function follow(before: JudgedUsage, usage: CapitalUsage): JudgedUsage {
  const { status, exposure, closingExposure } = usage;
  const after = { ...before, status, headingOver: isHeadingOver(usage) };
  if (status === 'UNKNOWN') return { ...after, headingOver: before.headingOver };
  if (status !== 'BREACH') return { ...after, breachId: null, breachPeak: null };
  const peak = Decimal.max(exposure ?? 0, closingExposure ?? 0, before.breachPeak ?? 0);
  return { ...after, breachId: before.breachId ?? randomUUID(), breachPeak: peak.toFixed() };
}

/** WARNING covers both nearing a day limit and passing it, so passing it has an event of its own. */
function eventTypesOf(before: JudgedUsage, after: JudgedUsage): EventType[] {
  const types: EventType[] = [];
  if (after.status !== before.status) types.push(eventTypeOf(after.status, before.breachId !== null));
  if (after.headingOver && !before.headingOver) types.push('BREACH_PROJECTED');
  if (before.headingOver && !after.headingOver && after.status !== 'BREACH') types.push('PROJECTION_CLEARED');
  return types;
}
