import { randomUUID } from 'node:crypto';
import { alarmsFor, caseStanding, spellsOf, type Spell } from '../../domain/capital/cases';
import { termsOn } from '../../domain/capital/terms';
import { lastClosedDay } from '../../domain/capital/timing';
import { describeCase } from '../../domain/capital/wording';
import type { Cause, EventType } from '../../domain/events';
import { groupBy } from '../../domain/maps';
import type { Rulebook } from '../../domain/rules/rulebook';
import { businessDateOf } from '../../domain/time';
import { fireAlarms, setAlarms, type CaseAlarm } from '../../store/capital/alarms';
import type { Transaction } from '../../store/database';
import { RemedialCaseRow } from '../../store/entities/capital';
import type { NewEvent } from '../../store/events';
import { missedCloses } from './closes';
import type { Moment } from './records';

type Facts = Omit<RemedialCaseRow, 'id' | 'sequence' | 'participant' | 'openedAt' | 'changedAt' | `exten${string}`>;

/** Time stops short of a close that is not yet worked out, since that close may cure a case at its very deadline. */
export function reviewedUpTo(moment: Moment): Date {
  const [missed] = missedCloses(moment);
  return missed ? new Date(moment.reference.regime.rulebook.sessions.dayClose(missed).getTime() - 1) : moment.now;
}

/** Oldest first. */
export function spellsAt(moment: Moment, participant: string): Spell[] {
  const { reference, records, now } = moment;
  const { rulebook } = reference.regime;
  return spellsOf(
    records.closesOf(participant, lastClosedDay(rulebook, now)),
    (date) => termsOn(records.ledger, participant, date, rulebook.data.capital),
    businessDateOf(reviewedUpTo(moment)),
  );
}

/** Brings the cases and their alarms into line with the closes, the capital and the clock. Lock the monitor first. */
export async function reviewCases(tx: Transaction, moment: Moment, cause: Cause): Promise<NewEvent[]> {
  const { records, now } = moment;
  const upTo = reviewedUpTo(moment);
  const stored = groupBy(
    await tx.em.findAll(RemedialCaseRow, { orderBy: { sequence: 'asc' } }),
    (row) => row.participant,
  );
  const review = new Review(tx, moment, upTo, cause, await fireAlarms(tx, upTo, now));
  for (const participant of new Set([...records.ledger.participants, ...stored.keys()])) {
    review.reconcile(participant, stored.get(participant) ?? []);
  }
  await tx.em.flush();
  await setAlarms(tx, review.alarms);
  return review.events;
}

class Review {
  readonly events: NewEvent[] = [];
  readonly alarms: CaseAlarm[] = [];
  private readonly rulebook: Rulebook;

  constructor(
    private readonly tx: Transaction,
    private readonly moment: Moment,
    private readonly upTo: Date,
    private readonly cause: Cause,
    private readonly fired: readonly CaseAlarm[],
  ) {
    this.rulebook = moment.reference.regime.rulebook;
  }

  /** A case keeps its id for as long as the day that it was found on lies in a spell. */
  reconcile(participant: string, rows: readonly RemedialCaseRow[]): void {
    const spells = spellsAt(this.moment, participant);
    const matches = spells.map((spell) =>
      rows.find(({ foundOn }) => foundOn >= spell.foundOn && (spell.curedOn === null || foundOn < spell.curedOn)),
    );
    for (const row of rows) if (row.state !== 'CURED' && !matches.includes(row)) this.withdraw(row);
    spells.forEach((spell, index) => {
      const row = matches[index];
      this.watch(row ? this.update(row, spell) : this.open(participant, spell));
    });
  }

  private factsOf(spell: Spell, extendedTo: string | null): Facts {
    const { foundOn, curedOn, provisional, close } = spell;
    const { isOver: _over, isClear: _clear, ...amounts } = spell.finding;
    const standing = caseStanding(spell, extendedTo, this.rulebook, this.upTo);
    return { foundOn, curedOn, provisional, closeDate: close.date, ...amounts, ...standing };
  }

  private open(participant: string, spell: Spell): RemedialCaseRow {
    const { now } = this.moment;
    const row = Object.assign(new RemedialCaseRow(), this.factsOf(spell, null), {
      id: randomUUID(),
      participant,
      extendedTo: null,
      extensionConditions: null,
      openedAt: now,
      changedAt: now,
    });
    this.tx.em.persist(row);
    this.raise('REMEDIAL_CASE_OPENED', row, `The close of ${row.foundOn} found an excess. ${describeCase(row)}`);
    if (row.state === 'OVERDUE') this.raise('REMEDIAL_CASE_OVERDUE', row);
    return row;
  }

  private update(row: RemedialCaseRow, spell: Spell): RemedialCaseRow {
    const facts = this.factsOf(spell, row.extendedTo);
    const changed = (Object.keys(facts) as (keyof Facts)[]).filter((key) => String(facts[key]) !== String(row[key]));
    if (changed.length === 0) return row;
    const staysCured = row.state === 'CURED' && facts.state === 'CURED';
    Object.assign(row, facts, { changedAt: this.moment.now });
    if (changed.includes('state') && row.state === 'OVERDUE') this.raise('REMEDIAL_CASE_OVERDUE', row);
    else if (!staysCured && changed.some((key) => key !== 'closeDate')) this.raise('REMEDIAL_CASE_CHANGED', row);
    return row;
  }

  private withdraw(row: RemedialCaseRow): void {
    const { records, now } = this.moment;
    const { provisional } = records.closeOf(row.participant, row.foundOn);
    Object.assign(row, { state: 'CURED', curedOn: businessDateOf(now), provisional, changedAt: now });
    const message = `On the latest capital and margins, the close of ${row.foundOn} opens no case for ${row.participant}.`;
    this.raise('REMEDIAL_CASE_CHANGED', row, message);
  }

  /** Of the reminders that came while the service was down, only the last is sent. */
  private watch(row: RemedialCaseRow): void {
    if (row.state === 'CURED' || row.state === 'OVERDUE' || !row.deadlineOn) return;
    const alarms = alarmsFor(row.deadlineOn, this.rulebook).map((alarm) => ({ ...alarm, caseId: row.id }));
    this.alarms.push(...alarms.filter(({ dueAt }) => dueAt > this.upTo));
    const rung = alarms.filter(({ dueAt }) =>
      this.fired.some((alarm) => alarm.caseId === row.id && alarm.dueAt.getTime() === dueAt.getTime()),
    );
    if (rung.length > 0) this.raise('REMEDIAL_CASE_REMINDER', row, `The deadline is near. ${describeCase(row)}`);
  }

  private raise(type: EventType, row: RemedialCaseRow, message = describeCase(row)): void {
    const { id: caseId, state, foundOn, deadlineOn, provisional } = row;
    const { grossExcess, netExcess, additionalMargin, capitalToCure } = row;
    const isTimed = type === 'REMEDIAL_CASE_REMINDER' || type === 'REMEDIAL_CASE_OVERDUE';
    this.events.push({
      type,
      at: this.moment.now,
      party: row.participant,
      cause: { ...this.cause, reference: caseId, ...(isTimed && { type: 'DEADLINE' }) },
      message,
      details: {
        caseId,
        state,
        foundOn,
        deadlineOn,
        provisional,
        grossExcess,
        netExcess,
        additionalMargin,
        capitalToCure,
      },
    });
  }
}
