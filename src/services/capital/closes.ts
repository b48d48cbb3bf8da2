import { clearedAccounts, marginsOf, ParticipantBooks } from '../../domain/capital/pooling';
import { lastClosedDay } from '../../domain/capital/timing';
import type { IsoDate } from '../../domain/time';
import { countLateChanges, PROMPT_FILL_MS, saveClose, type StoredClose } from '../../store/capital/closes';
import { reviseCapitalState } from '../../store/capital/state';
import type { Transaction } from '../../store/database';
import type { Sql } from '../../store/sql';
import type { App } from '../app';
import { positionsAsAt, referenceAsAt } from '../history/as-at';
import type { JobRun } from '../jobs/run';
import { loadModel, pricingOn, spellPricing } from '../margin/models';
import { readMoment, type Moment } from './records';

/** A late risk file or rate is followed into this many closes. */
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

/** It changes whenever the positions at that close may have. */
async function spellHoldings(sql: Sql, { reference, records, now }: Moment, date: IsoDate): Promise<string> {
  const { state, regime } = reference;
  const close = regime.rulebook.sessions.dayClose(date);
  const { rules, structure, snapshots } = state.partRevisions;
  // Fills from the session's last moments are still arriving at the close, and do not count as late.
  const hasSettled = now.getTime() > close.getTime() + 2 * PROMPT_FILL_MS;
  const late = await countLateChanges(sql, close);
  return [rules, structure, snapshots, hasSettled, late, records.settings.defaultParticipant].join();
}

/** Oldest first. The latest close also follows late fills, position files and changes to accounts. */
export async function dueCloses(sql: Sql, moment: Moment): Promise<IsoDate[]> {
  const { reference, records, now } = moment;
  const { rulebook } = reference.regime;
  const latest = lastClosedDay(rulebook, now);
  const due: IsoDate[] = [];
  for (const { date, pricing, holdings } of records.closes
    .filter(({ date }) => date <= latest)
    .slice(-CLOSES_KEPT_OPEN)) {
    const isRepriced = pricing !== spellPricing(pricingOn(records, date));
    if (isRepriced || (date === latest && holdings !== (await spellHoldings(sql, moment, date)))) due.push(date);
  }
  return [...due, ...missedCloses(moment)];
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
    holdings: await spellHoldings(snapshot, moment, date),
    margins: new Map([...books.margins()].map(([participant, margin]) => [participant, marginsOf(margin)])),
  };
}

/** It only records the margins. The monitor sees that they have changed, and opens or moves the cases. */
export async function workOutCloses(app: App, job: JobRun): Promise<object> {
  const closes = await readMoment(app, async (snapshot, moment) => {
    const dates = await dueCloses(snapshot, moment);
    const worked: StoredClose[] = [];
    for (const date of dates) {
      worked.push(await workOutClose(app, snapshot, moment, date));
      await job.progress(worked.length / dates.length);
    }
    return worked;
  });
  return app.db.transaction(async (tx) => {
    await reviseCapitalState(tx, 'closes');
    for (const close of closes) await saveClose(tx, close);
    return job.finish(tx, { closes: closes.map(({ date, provisional }) => ({ date, provisional })) });
  });
}
