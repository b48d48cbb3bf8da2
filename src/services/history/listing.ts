import { atPath, InputError } from '../../domain/errors';
import { ExposureSheet } from '../../domain/limits/sheet';
import { usagesOf, type Usage } from '../../domain/limits/usage';
import type { Position } from '../../domain/positions';
import { compareText } from '../../domain/text';
import { businessDateOf, formatInstant } from '../../domain/time';
import type { Transaction } from '../../store/database';
import { readAccountCodes } from '../../store/ledger';
import { chunksOf } from '../../store/sql';
import type { App } from '../app';
import { viewOf, type View } from '../book/book';
import type { UsageSelection } from '../limits/listing';
import { readNetted } from '../limits/netted';
import { readPage, type Order, type Page, type PageRequest } from '../paging';
import { BY_ACCOUNT_AND_SERIES, selectAccounts, type AccountSelection } from '../positions/listing';
import { positionsAsAt, referenceAsAt } from './as-at';
import { requireHistorySelection } from './selection';

export interface InstantRequest extends PageRequest {
  readonly at: Date;
  readonly party?: string | null;
  readonly family?: string | null;
  readonly underCurrentStructure?: boolean | null;
}

const PARTIES_AT_A_TIME = 100;

const usageValues = ({ party, line, basis }: Usage): string[] => [party, line.family, line.kind, line.bucket, basis];
const BY_PARTY: Order<Usage> = { shape: ['text', 'text', 'text', 'text', 'text'], valuesOf: usageValues };
const positionValues = ({ account, series }: Position): string[] => [account, series];

/** Reads with the reference data and the scope of a past instant. */
function readAsAt<T>(
  { book, clock }: App,
  view: View,
  request: InstantRequest,
  work: (tx: Transaction, then: View) => Promise<T>,
): Promise<T> {
  const { at, underCurrentStructure } = request;
  const { actor, regime } = view;
  atPath(['at'], () => regime.rulebook.requireInHistory(businessDateOf(at)));
  if (at > clock.now()) {
    throw new InputError(`${formatInstant(at)} is still to come. Use a projection.`, 'INVALID', ['at']);
  }
  return book.read(async (tx, current) => {
    await requireHistorySelection(tx, view, request);
    const reference = await referenceAsAt(tx, current, at);
    const { structure } = underCurrentStructure ? current : reference;
    return work(tx, viewOf({ ...reference, structure }, actor));
  });
}

function compareLists(a: readonly string[], b: readonly string[]): number {
  return a.reduce((order, value, index) => order || compareText(value, b[index] ?? ''), 0);
}

/** Takes batch after batch, each of which sorts after the one before, until a page is full. */
async function fillPage<T>(
  batches: AsyncIterable<T[]>,
  valuesOf: (node: T) => string[],
  after: readonly string[],
  limit: number,
): Promise<T[]> {
  let page: T[] = [];
  for await (const batch of batches) {
    const later = batch.filter((node) => compareLists(valuesOf(node), after) > 0);
    page = [...page, ...later.sort((a, b) => compareLists(valuesOf(a), valuesOf(b)))].slice(0, limit);
    if (page.length === limit) break;
  }
  return page;
}

const fromCursor = (codes: Iterable<string>, [first = '']: readonly string[]): string[] =>
  [...new Set(codes)].filter((code) => code >= first).sort(compareText);

/** A confined key sees an account only if it is in sight now, and was then. */
export function listPositionsAsAt(
  app: App,
  view: View,
  request: InstantRequest & AccountSelection,
): Promise<Page<Position>> {
  const { at, family } = request;
  async function* batches(tx: Transaction, then: View, after: readonly string[]): AsyncGenerator<Position[]> {
    const selected = selectAccounts(then, request) ?? (await readAccountCodes(tx));
    const accounts = fromCursor(selected, after).filter((account) => view.scope.seesAccount(account));
    for await (const positions of positionsAsAt(tx, then, at, accounts)) {
      yield positions.filter(({ series }) => family == null || then.regime.profile(series).product.family === family);
    }
  }
  return readPage<Position>(request, BY_ACCOUNT_AND_SERIES, (after, limit) =>
    readAsAt(app, view, request, (tx, then) => fillPage(batches(tx, then, after), positionValues, after, limit)),
  );
}

export function listUsagesAsAt(app: App, view: View, request: InstantRequest & UsageSelection): Promise<Page<Usage>> {
  const { at, family, status } = request;
  async function* batches(tx: Transaction, then: View, after: readonly string[]): AsyncGenerator<Usage[]> {
    const { structure, schedule } = then;
    const selected =
      view.scope.partiesOf(request.party) ??
      (await readAccountCodes(tx)).flatMap((account) => structure.partiesAbove(account));
    for (const parties of chunksOf(fromCursor(selected, after), PARTIES_AT_A_TIME)) {
      const sheet = new ExposureSheet();
      const accounts = structure.accountsBeneath(parties);
      for await (const positions of positionsAsAt(tx, then, at, accounts)) {
        for (const position of positions) sheet.add(position, then);
      }
      for (const position of await readNetted(tx, schedule, { accounts, asAt: at })) sheet.add(position, then);
      yield parties
        .flatMap((party) => sheet.entriesOf(party))
        .filter(({ line }) => family == null || line.family === family)
        .flatMap((entry) => usagesOf(entry, schedule))
        .filter((usage) => status?.includes(usage.status) ?? true);
    }
  }
  return readPage<Usage>(request, BY_PARTY, (after, limit) =>
    readAsAt(app, view, request, (tx, then) => fillPage(batches(tx, then, after), usageValues, after, limit)),
  );
}
