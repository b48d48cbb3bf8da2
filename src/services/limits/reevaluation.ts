import type { Cause } from '../../domain/events';
import { formatFixed } from '../../domain/fixed';
import type { LimitKind } from '../../domain/limits/lines';
import type { KeptUsage } from '../../domain/limits/monitor';
import { ExposureSheet } from '../../domain/limits/sheet';
import { Tally } from '../../domain/limits/tally';
import { streamPositions } from '../../store/positions';
import { chunksOf, overlapped } from '../../store/sql';
import { readPartiesWithUsage, readUsages } from '../../store/usages';
import type { Desk } from '../book/desk';
import type { Progress } from '../jobs/run';
import { Sample } from '../sample';
import { monitorOf, PARTIES_AT_A_TIME, saveMonitor } from './posting';

/** A kept exposure that the positions do not bear out. */
export interface ExposureDrift {
  readonly party: string;
  readonly family: string;
  readonly kind: LimitKind;
  readonly bucket: string | null;
  readonly kept: string;
  readonly recomputed: string;
}

export interface Reevaluation {
  readonly positions: number;
  readonly exposureDrift: Sample<ExposureDrift>;
}

/** Works out every exposure afresh from the positions, and mends each kept one that differs. */
export async function reevaluate(desk: Desk, cause: Cause, progress?: Progress): Promise<Reevaluation> {
  const { tx, reference } = desk;
  const sheet = new ExposureSheet();
  let positions = 0;
  for await (const part of streamPositions(tx)) {
    for (const position of part) sheet.add(position, reference);
    positions += part.length;
  }

  const exposureDrift = new Sample<ExposureDrift>();
  const all = [...new Set([...sheet.parties, ...(await readPartiesWithUsage(tx))])].sort();
  let done = 0;
  const read = (parties: string[]): Promise<KeptUsage[]> => readUsages(tx, { parties });
  await overlapped(chunksOf(all, PARTIES_AT_A_TIME), read, async (usages, parties) => {
    const monitor = monitorOf(desk, usages);
    for (const party of parties) for (const { line } of sheet.entriesOf(party)) monitor.lineOf(party, line);
    for (const kept of monitor) {
      const { party, line } = kept;
      const tally = sheet.find(party, line)?.tally ?? new Tally();
      if (tally.equals(kept.tally)) {
        monitor.rejudge(kept, cause);
        continue;
      }
      const figures = { kept: formatFixed(kept.tally.known), recomputed: formatFixed(tally.known) };
      exposureDrift.add({ party, family: line.family, kind: line.kind, bucket: line.bucket || null, ...figures });
      monitor.update(kept, cause, () => tally);
    }
    await saveMonitor(desk, monitor);
    await progress?.(0.5 + (0.5 * (done += parties.length)) / all.length);
  });
  return { positions, exposureDrift };
}
