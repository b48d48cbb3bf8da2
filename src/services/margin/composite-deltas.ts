import { decimal } from '../../domain/decimal';
import { checkDelta, type Delta } from '../../domain/deltas';
import { InputError } from '../../domain/errors';
import { DELTA_UNIT } from '../../domain/margin/parameters';
import { Problems } from '../../files/problems';
import { seriesOfKey } from '../../domain/series';
import type { App } from '../app';
import { audit } from '../audit';
import { currentRecords } from '../capital/records';
import { loadDeltas } from '../deltas';
import type { JobRun } from '../jobs/run';
import type { CompositeDeltaParameters } from './jobs';
import { parseStoredFile } from './models';

/**
 * A composite delta is an average over price scenarios, and not the delta that the exchange publishes for position
 * limits. So it is used only on request, and only for the options that have deltas of their own.
 */
export async function adoptCompositeDeltas(app: App, job: JobRun<CompositeDeltaParameters>): Promise<object> {
  const { rulebook, date: today } = (await app.book.current()).regime;
  const wanted = job.parameters.date ?? today;
  const file = (await currentRecords(app)).riskFileOn(wanted);
  if (!file) throw new InputError(`No risk parameter file is in force on ${wanted}. Import one first.`, 'NOT_FOUND');

  const { date, arrays } = await parseStoredFile(app.db, file, rulebook);
  const problems = new Problems();
  const deltas: Delta[] = [];
  for (const [key, { delta }] of arrays) {
    const series = seriesOfKey(key);
    const product = rulebook.productOf(series, date);
    if (series.kind !== 'OPTIONS' || product.type !== 'DELTA' || product.root.miniOf) continue;
    const value = problems.attempt(key, null, () => checkDelta(series, decimal(delta).div(DELTA_UNIT.toString())));
    if (value) deltas.push({ series: key, date, value });
  }
  return job.change(async (desk) => {
    await loadDeltas(desk, deltas, job.id);
    audit(desk, 'deltas.composite', job.id, { riskParameterFileId: file.id });
    return { date, deltas: deltas.length, skipped: problems.counts.ERROR, problems: problems.listed };
  });
}
