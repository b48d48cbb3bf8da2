import { clearedAccounts, ParticipantBooks } from '../../domain/capital/pooling';
import type { Position } from '../../domain/positions';
import { hasDueAlarm } from '../../store/capital/alarms';
import { readLedgerNews } from '../../store/capital/ledger-cursor';
import { readMonitorState } from '../../store/capital/state';
import { readMarkedAccounts } from '../../store/margin/marks';
import type { Sql } from '../../store/sql';
import type { App } from '../app';
import { replaceAccounts } from '../margin/following';
import { dueCloses, reachesClose } from './closes';
import { basisOf, changedParts, outdatedAccounts, repricesAll } from './monitor';
import { clearingOf, readMoment, type Moment } from './records';
import { reviewedUpTo } from './review';

/** A query margins at most this many accounts ahead of the monitor. */
const MAX_ACCOUNTS_AHEAD = 250;

/** What the monitor has yet to take up. */
export interface Backlog {
  /** There is nothing. */
  readonly upToDate: boolean;
  readonly workedOutAt: Date | null;
  /** The accounts whose kept margin is out of date. Null if they are too many for a query to work out. */
  readonly accounts: readonly string[] | null;
  /** The stored cases may not follow from the capital and the closes. */
  readonly awaitsReview: boolean;
  /** A day close has yet to be worked out, or worked out again. */
  readonly awaitsClose: boolean;
}

export async function readBacklog(sql: Sql, moment: Moment): Promise<Backlog> {
  if (!moment.records.state.since)
    return { upToDate: true, workedOutAt: null, accounts: null, awaitsReview: false, awaitsClose: false };

  const { basis, passedAt } = await readMonitorState(sql);
  const changed = changedParts(basis, basisOf(moment));
  const marked = repricesAll(changed) ? null : await readMarkedAccounts(sql);
  const accounts = marked && (await outdatedAccounts(sql, moment, changed, marked));
  const awaitsReview = changed.length > 0 || (await hasDueAlarm(sql, reviewedUpTo(moment)));
  const ahead = accounts && accounts.length <= MAX_ACCOUNTS_AHEAD ? accounts : null;
  const unseen = ahead && (await readLedgerNews(sql)).instant;
  const awaitsClose = (unseen !== null && reachesClose(moment, unseen)) || (await dueCloses(sql, moment)).length > 0;
  return {
    upToDate: ahead?.length === 0 && !unseen && !awaitsReview && !awaitsClose,
    workedOutAt: passedAt,
    accounts: ahead,
    awaitsReview,
    awaitsClose,
  };
}

export async function isUpToDate(app: App): Promise<boolean> {
  return (await readMoment(app, readBacklog)).upToDate;
}

/** The books of the participants that some accounts touch, with `positions` in place of what is kept for them. */
export async function booksWith(
  app: App,
  sql: Sql,
  moment: Moment,
  accounts: readonly string[],
  positions: readonly Position[],
): Promise<ParticipantBooks> {
  const clearing = await clearingOf(app, sql, moment);
  const books = new ParticipantBooks(clearing.model);
  await replaceAccounts(sql, books, accounts, clearedAccounts(positions, clearing));
  return books;
}
