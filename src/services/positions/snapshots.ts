import { Scope } from '../../domain/access';
import { InputError, quoted } from '../../domain/errors';
import { isFlat, type Position } from '../../domain/positions';
import { formatInstant } from '../../domain/time';
import { readAccountsTraded } from '../../store/fills';
import { addSnapshots, readAccountCodes, readExecutions } from '../../store/ledger';
import { addUnassignedAccounts } from '../../store/parties';
import { lineageOf } from '../adjustments/lineage';
import type { Desk } from '../book/desk';
import { revise } from '../book/revision';
import type { Progress } from '../jobs/run';
import type { Sample } from '../sample';
import { restate, type PositionDifference } from './restating';

export interface Snapshot {
  readonly positions: ReadonlyMap<string, ReadonlyMap<string, Position>>;
  readonly asAt: Date;
  /** No one stated the instant, so it is merely when the file came. */
  readonly asAtAssumed: boolean;
  /** Accounts that the file lacks are flat. */
  readonly allAccounts: boolean;
  readonly jobId: string;
}

export interface SnapshotResult {
  readonly asAt: string;
  readonly accounts: number;
  readonly differences: Sample<PositionDifference>;
}

/** Replaces the accounts' positions as at an instant. Fills executed after it stay applied. */
export async function applySnapshot(desk: Desk, snapshot: Snapshot, progress?: Progress): Promise<SnapshotResult> {
  const { tx, reference } = desk;
  const scope = Scope.of(desk.actor, reference.structure);
  const listed = [...snapshot.positions.keys()];
  for (const account of listed) scope.requireAccount(account);
  const others = snapshot.allAccounts ? (scope.accountsOf() ?? (await readAccountCodes(tx))) : [];
  const accounts = [...new Set([...listed, ...others])].sort();
  const asAt = await settleInstant(desk, snapshot, accounts);

  const unknown = listed.filter((account) => !reference.structure.accounts.has(account));
  await addUnassignedAccounts(
    tx,
    unknown.map((account) => reference.structure.account(account)),
    desk.now,
  );

  const lineage = await lineageOf(desk);
  const cause = desk.cause('SNAPSHOT', snapshot.jobId);
  const differences = await restate(
    desk,
    {
      accounts,
      progress,
      // Statements run in the order sent, so the executions are those after the new snapshots.
      ledgerOf: async (some) => {
        const snapshots = some.map((account) => ({
          account,
          positions: [...(snapshot.positions.get(account)?.values() ?? [])].filter((position) => !isFlat(position)),
        }));
        const [, executions] = await Promise.all([
          addSnapshots(tx, snapshots, { ...desk.stamp, asAt, jobId: snapshot.jobId }),
          readExecutions(tx, { accounts: some }),
        ]);
        const openedAt = new Map(some.map((account) => [account, asAt]));
        return { opening: snapshots.flatMap(({ positions }) => positions), executions, lineage, openedAt };
      },
    },
    cause,
  );
  await revise(desk, unknown.length > 0 ? ['snapshots', 'structure'] : ['snapshots'], cause);
  return { asAt: formatInstant(asAt), accounts: accounts.length, differences };
}

/** Refuses a snapshot that would undo what is known to be newer. */
async function settleInstant(
  { tx, reference }: Desk,
  { asAt, asAtAssumed }: Snapshot,
  accounts: readonly string[],
): Promise<Date> {
  const { snapshotTimes, regime } = reference;
  const timeOf = (account: string): number => snapshotTimes.get(account) ?? 0;
  if (!asAtAssumed) {
    const newer = accounts.find((account) => timeOf(account) > asAt.getTime());
    if (newer === undefined) return asAt;
    throw new InputError(
      `The account ${quoted(newer)} already has a snapshot as at ${formatInstant(new Date(timeOf(newer)))}, which is later than this file's ${formatInstant(asAt)}. An older file never displaces a newer one.`,
      'CONFLICT',
    );
  }

  const latest = new Date(accounts.reduce((time, account) => Math.max(time, timeOf(account)), asAt.getTime()));
  const { sessions, data } = regime.rulebook;
  const tradingDay = sessions.tradingDayOf(asAt, data.stocks.session);
  const lastClose = sessions.dayClose(sessions.adjacentTradingDay(tradingDay, -1, data.stocks.session));
  const traded = new Set(await readAccountsTraded(tx, lastClose, latest));
  const overwritten = accounts.find((account) => traded.has(account));
  if (overwritten === undefined) return latest;
  throw new InputError(
    `The account ${quoted(overwritten)} has fills in the current trading session, which a file as at now would overwrite. Say when the file was true: give date (as at that day's close) or asAt.`,
    'CONFLICT',
  );
}
