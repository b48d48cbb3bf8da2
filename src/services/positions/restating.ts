import type { Cause } from '../../domain/events';
import { replay, type Ledger } from '../../domain/fills';
import { ExposureSheet } from '../../domain/limits/sheet';
import { checkHolding, FLAT, positionKey, sameHolding, type Holding, type Position } from '../../domain/positions';
import type { SeriesKey } from '../../domain/series';
import type { Addressed, Rewrite } from '../../store/kept-table';
import { readLedger } from '../../store/ledger';
import { locatePositions, savePositions } from '../../store/positions';
import { chunksOf, overlapped } from '../../store/sql';
import { noteLedger } from '../adjustments/doubts';
import { lineageOf } from '../adjustments/lineage';
import type { Desk } from '../book/desk';
import { partOf, type Progress } from '../jobs/run';
import { postSheet } from '../limits/posting';
import { Sample } from '../sample';

const ACCOUNTS_AT_A_TIME = 250;

export interface PositionDifference {
  readonly account: string;
  readonly series: string;
  readonly before: Holding;
  readonly after: Holding;
}

export interface Restatement {
  readonly accounts: readonly string[];
  /** Only these series of those accounts, and what corporate actions have made of them. */
  readonly series?: readonly SeriesKey[];
  /** Gives the ledger of some of the accounts, where the caller has it at hand. */
  readonly ledgerOf?: (accounts: string[]) => Promise<Ledger>;
  readonly progress?: Progress | undefined;
}

/** Sets positions to what their ledger comes to, and posts the difference to the exposures as one change. */
export async function restate(desk: Desk, restatement: Restatement, cause: Cause): Promise<Sample<PositionDifference>> {
  const sheet = new ExposureSheet();
  const progress = partOf(restatement.progress, 0, 0.7);
  const differences = await restatePositions(desk, { ...restatement, progress }, sheet);
  await postSheet(desk, sheet, cause);
  return differences;
}

/** The first half of `restate`. The caller must see to the exposures. */
export async function restatePositions(
  desk: Desk,
  { accounts: all, series: named, ledgerOf, progress }: Restatement,
  sheet?: ExposureSheet,
): Promise<Sample<PositionDifference>> {
  const { tx, reference } = desk;
  const { regime, structure } = reference;
  const series = named && (await lineageOf(desk)).withSuccessors(named);
  const differences = new Sample<PositionDifference>();
  let done = 0;
  const read = (accounts: string[]): Promise<[Ledger, Addressed<Position>[]]> =>
    Promise.all([
      ledgerOf?.(accounts) ?? readLedger(tx, { accounts, series }),
      locatePositions(tx, { accounts, series }),
    ]);
  await overlapped(chunksOf(all, ACCOUNTS_AT_A_TIME), read, async ([ledger, positions], accounts) => {
    const due = replay(ledger, structure);
    const moves: Rewrite<Position>[] = [];
    const move = (position: Position, before: Holding, after: Holding, address?: string): void => {
      const { account } = position;
      const { name, expired } = regime.profile(position.series);
      const { long, short } = expired ? FLAT : checkHolding(after);
      if (sameHolding(before, { long, short })) return;
      const moved = { account, series: position.series, long, short };
      moves.push({ row: moved, address });
      sheet?.move(moved, before, reference);
      differences.add({
        account,
        series: name,
        before: { long: before.long, short: before.short },
        after: { long, short },
      });
    };
    for (const held of positions) {
      const key = positionKey(held);
      move(held, held, due.get(key) ?? FLAT, held.address);
      due.delete(key);
    }
    for (const position of due.values()) move(position, FLAT, position);
    await Promise.all([savePositions(tx, moves), noteLedger(desk, ledger)]);
    await progress?.((done += accounts.length) / all.length);
  });
  return differences;
}
