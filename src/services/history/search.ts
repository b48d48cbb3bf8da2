import { InputError } from '../../domain/errors';
import { formatFixed } from '../../domain/fixed';
import { Spells, type Spell } from '../../domain/history/spells';
import { exposureOf } from '../../domain/limits/usage';
import { businessDateOf, DAY_MS, formatInstant } from '../../domain/time';
import { grouped } from '../../domain/wording';
import { chunksOf } from '../../store/sql';
import type { App } from '../app';
import type { JobRun } from '../jobs/run';
import { isUnclear, isWorthListing, periodOf } from './days';
import type { BreachHistoryParameters } from './jobs';
import { replayUnder, structuresFor } from './replaying';
import { requireHistorySelection } from './selection';

const PARTIES_AT_A_TIME = 1000;
const MAX_SPELLS = 50_000;

/** Reads one state of the book, some parties at a time, so that only their positions are in memory. */
export async function searchHistory({ book, clock, db }: App, job: JobRun<BreachHistoryParameters>): Promise<object> {
  const request = job.parameters;
  await requireHistorySelection(db, await book.view(job.actor), request);
  return book.read(async (tx, reference) => {
    const period = periodOf(request, reference.regime, clock.now());
    const whole = await structuresFor(tx, { ...request, period, parties: null });
    const batches = [...chunksOf(whole.parties, PARTIES_AT_A_TIME)];
    const steps = batches.length * (1 + Math.floor((period.end.getTime() - period.start.getTime()) / DAY_MS));
    const spells = new Spells();
    let done = 0;
    for (const parties of batches) {
      for await (const days of replayUnder(tx, reference, whole.beneath(parties), { ...request, period, parties })) {
        const unclear = days.filter((day) => isUnclear(day, request));
        spells.keepOnly(unclear);
        for (const day of unclear) if (isWorthListing(day, reference.regime)) spells.add(day);
        if (spells.size > MAX_SPELLS) {
          throw new InputError(
            `There are more than ${grouped(MAX_SPELLS)} spells. Shorten the period, name a family, or set includeUnknown to false.`,
          );
        }
        await job.progress((done += 1) / steps);
      }
    }
    return { from: request.from, to: businessDateOf(period.end), spells: spells.all.map(describe) };
  });
}

function describe({ from, to, days, worstDay: { worst, worstAt } }: Spell): object {
  const { party, line, basis, status, limit } = worst;
  const exposure = exposureOf(worst);
  return {
    ...{ party, family: line.family, kind: line.kind, bucket: line.bucket || null, basis, status, from, to, days },
    worstAt: formatInstant(worstAt),
    exposure: exposure === null ? null : formatFixed(exposure),
    limit: limit === null ? null : formatFixed(limit),
  };
}
