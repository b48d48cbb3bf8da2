import { clearedAccounts, marginsOf, ParticipantBooks } from '../../domain/capital/pooling';
import { lastClosedDay } from '../../domain/capital/timing';
import type { IsoDate } from '../../domain/time';
import { clearCloseMarks, readCloseMarks, saveClose, type StoredClose } from '../../store/capital/closes';
import { reviseCapitalState } from '../../store/capital/state';
import type { Transaction } from '../../store/database';
import type { Sql } from '../../store/sql';
import type { App } from '../app';
import { positionsAsAt, referenceAsAt } from '../history/as-at';
import type { JobRun } from '../jobs/run';
import { loadModel, pricingOn, spellPricing } from '../margin/models';
import { readMoment, type Moment } from './records';

/** A late fill, file or rate is followed into this many closes. */
const CLOSES_KEPT_OPEN = 60;
/** After a long stop, the days are caught up over several jobs. */
const CLOSES_PER_JOB = 30;

/** The closes that have come and have never been worked out, from the last one before monitoring began. */
export function missedCloses({ reference, records: { state, closes }, now }: Moment): IsoDate[] {
  const { rulebook } = reference.regime;
  if (!state.since) return [];
  const latest = lastClosedDay(rulebook, now);
  const done = closes.findLast(({ date }) => date <= latest);
  const after = (date: IsoDate): IsoDate => rulebook.sessions.adjacentTradingDay(date, 1);
  const first = done ? after(done.date) : lastClosedDay(rulebook, state.since < now ? state.since : now);
  const dates: IsoDate[] = [];
  for (let date = first; date <= latest && dates.length < CLOSES_PER_JOB; date = after(date)) {
    if (date >= rulebook.data.calendar.firstDate) dates.push(date);
  }
  return dates;
}

function spellClearing({ reference, records }: Moment): string {
  const { rules, structure } = reference.state.partRevisions;
  return [rules, structure, records.settings.defaultParticipant].join();
}

/** Whether a change to the positions from an instant on bears on a close that has come. */
export function reachesClose({ reference, now }: Moment, instant: Date): boolean {
  const { rulebook } = reference.regime;
  return instant <= rulebook.sessions.dayClose(lastClosedDay(rulebook, now));
}

/** Oldest first. The latest close also follows changes to rules and accounts. */
export async function dueCloses(sql: Sql, moment: Moment): Promise<IsoDate[]> {
  const { reference, records, now } = moment;
  const { rulebook } = reference.regime;
  const latest = lastClosedDay(rulebook, now);
  const marks = await readCloseMarks(sql);
  const isOutdated = ({ date, pricing, clearing }: StoredClose): boolean =>
    pricing !== spellPricing(pricingOn(records, date)) ||
    marks.some(({ since }) => since <= rulebook.sessions.dayClose(date)) ||
    (date === latest && clearing !== spellClearing(moment));
  const open = records.closes.filter(({ date }) => date <= latest).slice(-CLOSES_KEPT_OPEN);
  return [...open.filter(isOutdated).map(({ date }) => date), ...missedCloses(moment)];
}

async function workOutClose(app: App, snapshot: Transaction, moment: Moment, date: IsoDate): Promise<StoredClose> {
  const { reference, records } = moment;
  const { rulebook } = reference.regime;
  const instant = rulebook.sessions.dayClose(date);
  const then = await referenceAsAt(snapshot, reference, instant);
  const pricing = pricingOn(records, date);
  const model = await loadModel(app, snapshot, rulebook, pricing);
  const { defaultParticipant } = records.settings;

  const books = new ParticipantBooks(model);
  const clearing = { model, structure: then.structure, defaultParticipant };
  for await (const positions of positionsAsAt(snapshot, then, instant)) {
    for (const account of clearedAccounts(positions, clearing)) books.post(account);
  }
  return {
    date,
    provisional: !(pricing.file?.settled && pricing.file.date === date),
    pricing: spellPricing(pricing),
    clearing: spellClearing(moment),
    margins: new Map([...books.margins()].map(([participant, margin]) => [participant, marginsOf(margin)])),
  };
}

/** It only records the margins. The monitor sees that they have changed, and opens or moves the cases. */
export async function workOutCloses(app: App, job: JobRun): Promise<object> {
  const { closes, marks } = await readMoment(app, async (snapshot, moment) => {
    const dates = await dueCloses(snapshot, moment);
    const worked: StoredClose[] = [];
    for (const date of dates) {
      worked.push(await workOutClose(app, snapshot, moment, date));
      await job.progress(worked.length / dates.length);
    }
    return { closes: worked, marks: await readCloseMarks(snapshot) };
  });
  return app.db.transaction(async (tx) => {
    await reviseCapitalState(tx, 'closes');
    for (const close of closes) await saveClose(tx, close);
    await clearCloseMarks(tx, marks);
    return job.finish(tx, { closes: closes.map(({ date, provisional }) => ({ date, provisional })) });
  });
}
