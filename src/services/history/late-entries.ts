import type { PastDay } from '../../domain/history/chronicle';
import { endOfBusinessDate } from '../../domain/history/dates';
import { startOfBusinessDate, type IsoDate } from '../../domain/time';
import { findFills, type StoredFill } from '../../store/fills';
import { readLateEntries, type LateEntry, type LateEntryFilter } from '../../store/history/late-entries';
import type { App } from '../app';
import type { View } from '../book/book';
import { mapPage, readPage, type Order, type Page, type PageRequest } from '../paging';
import { selectAccounts, type AccountSelection } from '../positions/listing';
import { requireHistorySelection } from './selection';

export interface LateEntryRequest extends AccountSelection, PageRequest {
  readonly family?: string | null;
  readonly from?: IsoDate | null;
  readonly to?: IsoDate | null;
}

export interface LateFill extends LateEntry {
  readonly fill: StoredFill | undefined;
}

const AS_RECORDED: Order<LateEntry> = {
  shape: ['integer', 'text'],
  valuesOf: ({ sequence, kind }) => [sequence, kind],
};

export async function listLateEntries(app: App, view: View, request: LateEntryRequest): Promise<Page<LateFill>> {
  await requireHistorySelection(app.db, view, request);
  return readLateFills(app, view, request);
}

async function readLateFills(
  { db }: App,
  view: View,
  request: LateEntryRequest,
  unknownAt?: Date,
): Promise<Page<LateFill>> {
  const { family, from, to } = request;
  const { rulebook, date } = view.regime;
  const filter: LateEntryFilter = {
    accounts: selectAccounts(view, request),
    roots: family == null ? null : (rulebook.families(date).find(({ code }) => code === family)?.roots ?? [family]),
    executedFrom: from == null ? null : startOfBusinessDate(from),
    executedBy: to == null ? null : endOfBusinessDate(to),
    unknownAt,
  };
  const page = await readPage<LateEntry>(request, AS_RECORDED, (after, limit) =>
    readLateEntries(db, filter, after, limit),
  );
  const fills = await findFills(
    db,
    page.nodes.map(({ fillId }) => fillId),
  );
  return mapPage(page, (entry) => ({ ...entry, fill: fills.get(entry.fillId) }));
}

/** Those that bear on a day's figures, and that were not known when it began. */
export function listLateEntriesOf(
  app: App,
  view: View,
  { date, worst }: PastDay,
  page: PageRequest,
): Promise<Page<LateFill>> {
  const request = { ...page, party: worst.party, family: worst.line.family, to: date };
  return readLateFills(app, view, request, startOfBusinessDate(date));
}
