import { SYSTEM, type Actor } from '../../domain/access';
import { InputError } from '../../domain/errors';
import { differenceBetween, type Fill, type FillFlag, type FillRequest } from '../../domain/fills';
import { Batcher } from '../../runtime/batcher';
import { addFills, findFills } from '../../store/fills';
import { lockFamilies } from '../../store/locks';
import { countFills } from '../../store/orders/reservations';
import { addUnassignedAccounts } from '../../store/parties';
import { doubtFills, fromEarlierDays, omissionsHitBy, tradeOrChange } from '../adjustments/doubts';
import { perApp, type App } from '../app';
import type { Desk } from '../book/desk';
import { admitFill, FLAG_MESSAGES, movesPosition } from './admission';
import { Blotter } from './blotter';

export const MAX_FILLS_PER_CALL = 10_000;
export const FILL_OUTCOMES = ['RECORDED', 'DUPLICATE', 'CONFLICT', 'INVALID'] as const;

export interface FillResult {
  readonly id: string;
  readonly outcome: (typeof FILL_OUTCOMES)[number];
  readonly message: string | null;
  readonly flags: readonly FillFlag[];
}

export interface Submission {
  readonly request: FillRequest;
  readonly actor: Actor;
}

const batcherOf = perApp(
  ({ book }) =>
    new Batcher(
      (batch: Submission[]) => tradeOrChange(book, SYSTEM, (desk) => applyFills(desk, batch)),
      MAX_FILLS_PER_CALL,
    ),
);

/** Answers once the fills are durable. Calls that arrive together share a commit. */
export function recordFills(app: App, actor: Actor, requests: readonly FillRequest[]): Promise<FillResult[]> {
  if (requests.length > MAX_FILLS_PER_CALL) {
    throw new InputError(`One call may hold ${MAX_FILLS_PER_CALL} fills. Send more as a file.`, 'INVALID', ['fills']);
  }
  return batcherOf(app).submit(requests.map((request) => ({ request, actor })));
}

/** Judges the fills one by one, so that a batch which crosses a limit and comes back still shows the breach. */
export async function applyFills(desk: Desk, submissions: readonly Submission[]): Promise<FillResult[]> {
  const admitted = submissions.map(({ request, actor }) =>
    orInvalid(request.id, () => admitFill(desk, actor, request)),
  );
  const fills = admitted.filter((entry) => 'series' in entry);
  const late = fromEarlierDays(desk, fills);
  if (late.length > 0) await doubtUnlessRepeated(desk, late);
  const [, stored, blotter] = await Promise.all([
    lockFamiliesOf(desk, fills),
    findFills(
      desk.tx,
      fills.map(({ id }) => id),
    ),
    Blotter.open(desk, fills.filter(movesPosition)),
  ]);

  const recorded = new Map<string, Fill>();
  const record = (fill: Fill): FillResult => {
    const { id, flags } = fill;
    const earlier = stored.get(id) ?? recorded.get(id);
    if (earlier) return repeated(earlier, fill);
    if (movesPosition(fill)) blotter.apply(fill);
    recorded.set(id, fill);
    return { id, outcome: 'RECORDED', flags, message: flags.map((flag) => FLAG_MESSAGES[flag]).join(' ') || null };
  };
  const results = admitted.map((entry) => ('series' in entry ? orInvalid(entry.id, () => record(entry)) : entry));

  await Promise.all([storeFills(desk, [...recorded.values()]), blotter.save()]);
  return results;
}

async function doubtUnlessRepeated(desk: Desk, fills: readonly Fill[]): Promise<void> {
  if ((await omissionsHitBy(desk, fills)).length === 0) return;
  const stored = await findFills(
    desk.tx,
    fills.map(({ id }) => id),
  );
  await doubtFills(
    desk,
    fills.filter(({ id }) => !stored.has(id)),
  );
}

export async function lockFamiliesOf(
  { tx, reference, isExclusive }: Desk,
  fills: readonly Pick<Fill, 'series'>[],
): Promise<void> {
  if (!isExclusive)
    await lockFamilies(
      tx,
      fills.map(({ series }) => reference.regime.profile(series).product.family),
    );
}

export async function storeFills({ tx, reference: { structure }, now }: Desk, fills: readonly Fill[]): Promise<void> {
  const unknown = new Set(fills.map(({ account }) => account).filter((account) => !structure.accounts.has(account)));
  await Promise.all([
    addFills(tx, fills, now),
    countFills(tx, fills, 1),
    addUnassignedAccounts(
      tx,
      [...unknown].map((account) => structure.account(account)),
      now,
    ),
  ]);
}

function repeated(earlier: Fill, fill: Fill): FillResult {
  const field = differenceBetween(earlier, fill);
  return field
    ? {
        id: fill.id,
        outcome: 'CONFLICT',
        flags: [],
        message: `A fill with this id is already recorded, with another ${field}.`,
      }
    : { id: fill.id, outcome: 'DUPLICATE', flags: earlier.flags, message: null };
}

function orInvalid<T>(id: string, work: () => T): T | FillResult {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return { id, outcome: 'INVALID', flags: [], message: error.message };
    throw error;
  }
}
