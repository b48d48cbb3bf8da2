import { randomUUID } from 'node:crypto';
import type { Cause } from '../../domain/events';
import { formatFixed } from '../../domain/fixed';
import type { LimitKind } from '../../domain/limits/lines';
import { Monitor } from '../../domain/limits/monitor';
import { ExposureSheet } from '../../domain/limits/sheet';
import { Tally } from '../../domain/limits/tally';
import type { Transaction } from '../../store/database';
import { readAccountCodes } from '../../store/ledger';
import { streamPositions } from '../../store/positions';
import { chunksOf, overlapped } from '../../store/sql';
import { readPartiesWithUsage, readUsages, type StoredUsage } from '../../store/usages';
import type { Desk } from '../book/desk';
import type { Reference } from '../book/reference';
import type { Progress } from '../jobs/run';
import { Sample } from '../sample';
import { readNetted } from './netted';
import { PARTIES_AT_A_TIME, saveMonitor } from './posting';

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

interface Review {
  readonly cause: Cause;
  /** By default, all. */
  readonly parties?: ReadonlySet<string> | undefined;
  readonly progress?: Progress | undefined;
}

/** Works out exposures afresh from the positions, and mends each kept one that differs. */
export function reevaluate(desk: Desk, review: Review): Promise<Reevaluation> {
  return compare(desk.tx, desk.reference, review, (monitor) => saveMonitor(desk, monitor));
}

/** The parties in which `reevaluate` would mend something. It writes nothing, so a snapshot will do. */
export async function findDriftedParties(
  tx: Transaction,
  reference: Reference,
  review: Review,
): Promise<{ positions: number; parties: Set<string> }> {
  const parties = new Set<string>();
  const { positions } = await compare(tx, reference, review, ({ changed }) => {
    for (const { party } of changed.keys()) parties.add(party);
  });
  return { positions, parties };
}

/** `settle` is given a few parties at a time, in a monitor that has taken each of their lines to what it should be. */
async function compare(
  tx: Transaction,
  reference: Reference,
  { cause, parties: only, progress }: Review,
  settle: (monitor: Monitor<StoredUsage>) => Promise<void> | void,
): Promise<Reevaluation> {
  const counts = (account: string): boolean =>
    reference.structure.partiesAbove(account).some((party) => only?.has(party));
  const accounts = only && (await readAccountCodes(tx)).filter(counts);
  const sheet = new ExposureSheet();
  let positions = 0;
  for await (const part of streamPositions(tx, { accounts })) {
    for (const position of part) sheet.add(position, reference);
    positions += part.length;
  }
  for (const position of await readNetted(tx, reference.schedule, { accounts })) sheet.add(position, reference);

  const exposureDrift = new Sample<ExposureDrift>();
  const all = [...(only ?? new Set([...sheet.parties, ...(await readPartiesWithUsage(tx))]))].sort();
  let done = 0;
  const read = (parties: string[]): Promise<StoredUsage[]> => readUsages(tx, { parties });
  await overlapped(chunksOf(all, PARTIES_AT_A_TIME), read, async (usages, parties) => {
    const monitor = new Monitor(reference.schedule, usages, randomUUID);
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
    await settle(monitor);
    await progress?.(0.5 + (0.5 * (done += parties.length)) / all.length);
  });
  return { positions, exposureDrift };
}
