import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Sighting } from '../../domain/capital/night-excesses';
import { isHeadingOver, type CapitalLimitKind, type CapitalUsage } from '../../domain/capital/usages';
import { describeUsage } from '../../domain/capital/wording';
import { Decimal } from '../../domain/decimal';
import type { Cause, EventType } from '../../domain/events';
import { eventTypeOf } from '../../domain/limits/breaches';
import { saveBreaches } from '../../store/breaches';
import { readJudgedUsages, saveJudgedUsages, type JudgedUsage } from '../../store/capital/usages';
import type { Transaction } from '../../store/database';
import type { NewEvent } from '../../store/events';
import { readParticipantMargins } from '../../store/margin/participants';
import type { Moment } from './records';
import { participantsOf, readOpenCases, standingOf } from './standing';

export function unseenUsage(participant: string, kind: CapitalLimitKind): JudgedUsage {
  return { participant, kind, status: 'WITHIN', headingOver: false, breachId: null, breachPeak: null };
}

/** Sets every participant against its limits, and keeps the statuses and breach episodes. Lock the monitor first. */
export async function judgeParticipants(tx: Transaction, moment: Moment, cause: Cause): Promise<NewEvent[]> {
  const judged = await readJudgedUsages(tx);
  const previous = new Map(judged.map((usage) => [`${usage.kind} ${usage.participant}`, usage]));
  const [estimates, cases] = [await readParticipantMargins(tx), await readOpenCases(tx)];

  const events: NewEvent[] = [];
  const changed: JudgedUsage[] = [];
  const peaks = new Map<string, string>();
  for (const participant of participantsOf(
    moment,
    estimates,
    judged.map((usage) => usage.participant),
  )) {
    const findings = { over: cases.get(participant) ?? null, arePending: false };
    for (const usage of standingOf(moment, participant, estimates.get(participant) ?? null, findings).usages) {
      const before = previous.get(`${usage.kind} ${participant}`) ?? unseenUsage(participant, usage.kind);
      const after = follow(before, usage);
      if (isDeepStrictEqual(after, { ...before })) continue;
      changed.push(after);
      if (after.breachId && after.breachPeak && after.breachPeak !== before.breachPeak) {
        peaks.set(after.breachId, after.breachPeak);
      }
      const sighting = { at: moment.now, cause, usage };
      for (const type of eventTypesOf(before, after)) events.push(usageEvent(type, sighting, before, after));
    }
  }
  await Promise.all([saveJudgedUsages(tx, changed), saveBreaches(tx, events, peaks, moment.now)]);
  return events;
}

export function usageEvent(type: EventType, sighting: Sighting, before: JudgedUsage, after: JudgedUsage): NewEvent {
  const { at, cause, usage } = sighting;
  return {
    type,
    at,
    party: after.participant,
    cause,
    kind: after.kind,
    basis: 'REGULATORY',
    status: after.status,
    previousStatus: before.status,
    breachId: after.breachId ?? before.breachId,
    exposure: (usage.closingExposure ?? usage.exposure)?.toFixed(),
    limit: usage.limit?.toFixed(),
    message: describeUsage(after.participant, usage),
  };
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
