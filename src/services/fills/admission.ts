import { Scope, type Actor } from '../../domain/access';
import { atPath, InputError } from '../../domain/errors';
import type { Fill, FillFlag, FillRequest } from '../../domain/fills';
import { checkQuantity } from '../../domain/positions';
import { checkCode } from '../../domain/text';
import { businessDateOf, DAY_MS, formatInstant, MINUTE_MS } from '../../domain/time';
import type { Desk } from '../book/desk';

/** A fill dated a little ahead still happened, so it is recorded; one dated far ahead is a mistake. */
const AHEAD_FLAGGED_MS = MINUTE_MS;
const AHEAD_REFUSED_MS = DAY_MS;

export const FLAG_MESSAGES: Record<FillFlag, string> = {
  CLOSED_MORE_THAN_HELD: 'It closes more than was held, so the rest was opened.',
  BEFORE_SNAPSHOT: "It was executed before the account's latest snapshot, which is taken to include it.",
  BEFORE_ADJUSTMENT: 'It was executed before a corporate action, so it counts in the adjusted series.',
  SERIES_EXPIRED: 'The series has expired, so it is not counted.',
  DATED_AHEAD: "It is dated ahead of the service's clock. It counts at once; check the time zone.",
  UNASSIGNED_ACCOUNT: 'No one has set up the account, so it stands as a party of its own.',
};

/** Checks a request, and makes a fill of it. A limit is never a reason to refuse one. */
export function admitFill(
  { reference, now }: Desk,
  actor: Actor,
  request: FillRequest,
  corrects: string | null = null,
): Fill {
  const { regime, structure, snapshotTimes } = reference;
  const { side, executedAt: given, orderId = null } = request;
  const id = atPath(['id'], () => checkCode(request.id, 'id'));
  const account = atPath(['account'], () => checkCode(request.account, 'account'));
  if (actor.parties) atPath(['account'], () => Scope.of(actor, structure).requireAccount(account));
  const quantity = atPath(['quantity'], () => checkQuantity(request.quantity));
  const price = request.price ?? null;
  if (price?.lt(0)) throw new InputError(`A price cannot be ${price.toFixed()}.`, 'INVALID', ['price']);

  // A fill with no time of its own is new, so no snapshot holds it, whatever this process's clock says.
  const snapshotTime = snapshotTimes.get(account) ?? -Infinity;
  const executedAt = given ?? (now.getTime() > snapshotTime ? now : new Date(snapshotTime + 1));
  const ahead = given ? given.getTime() - now.getTime() : 0;
  if (ahead > AHEAD_REFUSED_MS) {
    const message = `It is dated ${formatInstant(executedAt)}, over a day ahead of the service's ${formatInstant(now)}.`;
    throw new InputError(message, 'INVALID', ['executedAt']);
  }
  const profile = atPath(['series'], () =>
    regime.profileOfName(request.series, given ? businessDateOf(given) : regime.date),
  );

  const flags: FillFlag[] = [];
  if (executedAt.getTime() <= snapshotTime) flags.push('BEFORE_SNAPSHOT');
  if (profile.expired) flags.push('SERIES_EXPIRED');
  if (ahead > AHEAD_FLAGGED_MS) flags.push('DATED_AHEAD');
  if (structure.account(account).unassigned) flags.push('UNASSIGNED_ACCOUNT');
  return {
    id,
    account,
    series: profile.key,
    side,
    quantity,
    effect: request.effect ?? 'OPEN',
    price,
    executedAt,
    timeGiven: given != null,
    corrects,
    orderId: orderId === null ? null : atPath(['orderId'], () => checkCode(orderId, 'order id')),
    flags,
    recordedBy: actor.name,
  };
}

export function movesPosition({ flags }: Fill): boolean {
  return !flags.includes('BEFORE_SNAPSHOT') && !flags.includes('SERIES_EXPIRED');
}
