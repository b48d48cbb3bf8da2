import { Scope } from '../../domain/access';
import { InputError, quoted } from '../../domain/errors';
import type { Rulebook } from '../../domain/rules/rulebook';
import { businessDateOf, formatInstant, parseInstant } from '../../domain/time';
import { readPositions, type Positions } from '../../files/kinds/positions';
import { noteStrays } from '../../files/lookalikes';
import { readAccountCodes } from '../../store/ledger';
import type { Desk } from '../book/desk';
import { partOf } from '../jobs/run';
import { noteExpired } from '../positions/expired';
import { applySnapshot, type Snapshot } from '../positions/snapshots';
import { Sample } from '../sample';
import type { Importer } from './importer';
import type { ImportOptions } from './job';

/**
 * The instant that a position file speaks of, or null if that is just when it came. One in the future is never
 * accepted, since every fill until then would be taken as already counted.
 */
export function statedInstant({ date, asAt }: ImportOptions, rulebook: Rulebook, received: Date): Date | null {
  if (date && asAt) throw new InputError('Give date or asAt, not both.');
  const instant = asAt ? parseInstant(asAt) : date ? rulebook.sessions.dayClose(date) : null;
  if (!instant || instant <= received) return instant;
  if (date === businessDateOf(received)) return null;
  throw new InputError(`The file cannot be as at ${formatInstant(instant)}: it is only ${formatInstant(received)}.`);
}

/** A file that waited, as one does that is cancelled and later retried, is as old as when it came. */
function refuseIfOvertaken({ reference, actor, now }: Desk, { positions, allAccounts, asAt }: Snapshot): void {
  const scope = Scope.of(actor, reference.structure);
  for (const [account, time] of reference.snapshotTimes) {
    if (time <= asAt.getTime() || time > now.getTime()) continue;
    if ((allAccounts || positions.has(account)) && scope.seesAccount(account)) {
      throw new InputError(
        `The account ${quoted(account)} has had a snapshot since this file came. An older file never displaces a newer one.`,
        'CONFLICT',
      );
    }
  }
}

/** Lists every other account as flat, but for those that were skipped: the file does speak of them. */
async function addAbsentAccounts({ tx, actor, reference }: Desk, { accounts, skipped }: Positions): Promise<void> {
  for (const code of Scope.of(actor, reference.structure).accountsOf() ?? (await readAccountCodes(tx))) {
    if (!accounts.has(code) && !skipped.has(code)) accounts.set(code, new Map());
  }
}

export const positionImporter: Importer<Positions> = {
  access: { role: 'OPERATOR' },
  isSelfOrdering: true,
  read: readPositions,
  async apply(desk, file, { source, problems, job }) {
    const { regime } = desk.reference;
    const { date, allAccounts = false } = job.parameters;
    const { accounts: positions, skipped } = file;
    if (positions.size === 0 && skipped.size > 0) {
      problems.error(source.name, null, 'Every account has a bad row, so there is nothing to take.');
      return {};
    }
    if (positions.size === 0 && !allAccounts)
      throw new InputError(`${source.name} has no positions. To empty the book, ask for allAccounts.`);
    const stated = statedInstant(job.parameters, regime.rulebook, job.createdAt);
    if (date && !stated)
      problems.notice(source.name, null, `${date} has not closed yet, so the file is taken as at now.`);
    const { structure } = desk.reference;
    const visible = Scope.of(desk.actor, structure).accountsOf();
    noteStrays(positions.keys(), visible ? new Set(visible) : structure.accounts, source, problems);
    noteExpired(positions, regime, source, problems);
    if (allAccounts && skipped.size > 0) await addAbsentAccounts(desk, file);
    const snapshot = {
      positions,
      asAt: stated ?? job.createdAt,
      asAtAssumed: !stated,
      allAccounts: allAccounts && skipped.size === 0,
      jobId: job.id,
    };
    if (!stated) refuseIfOvertaken(desk, snapshot);
    const result = await applySnapshot(desk, snapshot, partOf(job.progress, 0.2, 1));
    const skippedAccounts = new Sample<string>();
    for (const code of skipped) skippedAccounts.add(code);
    return job.parameters.skipBadRows ? { ...result, skippedAccounts } : result;
  },
};
