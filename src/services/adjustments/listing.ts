import type { ActionState } from '../../domain/adjustments/action';
import { withTerms, type AdjustedSeries } from '../../domain/adjustments/sizes';
import { parseStockCode } from '../../domain/classes';
import { atPath, InputError, quoted } from '../../domain/errors';
import type { Regime } from '../../domain/regime';
import type { Rulebook } from '../../domain/rules/rulebook';
import type { SeriesKey } from '../../domain/series';
import { isUuid } from '../../domain/text';
import { readActions, type StoredAction } from '../../store/adjustments/actions';
import { readLineage, readLinks, readStocksLinking } from '../../store/adjustments/lineage';
import { readPositions } from '../../store/positions';
import type { Sql } from '../../store/sql';
import type { App } from '../app';
import type { View } from '../book/book';
import { BY_SEQUENCE, pageOf, readPage, type Page, type PageRequest } from '../paging';

async function readAction(sql: Sql, id: string): Promise<StoredAction | null> {
  return (isUuid(id) ? (await readActions(sql, { id }))[0] : null) ?? null;
}

export async function requireAction(sql: Sql, id: string): Promise<StoredAction> {
  const action = await readAction(sql, id);
  if (!action) throw new InputError(`No corporate action has the id ${quoted(id)}.`, 'NOT_FOUND', ['id']);
  return action;
}

export function findAction({ book }: App, id: string): Promise<StoredAction | null> {
  return book.read((tx) => readAction(tx, id));
}

export interface ActionSelection {
  readonly stockCode?: string | null;
  readonly state?: readonly ActionState[] | null;
}

/** Newest first. */
export function listActions({ book }: App, request: ActionSelection & PageRequest): Promise<Page<StoredAction>> {
  const { stockCode: given, state: states } = request;
  const stockCode = given == null ? null : atPath(['stockCode'], () => parseStockCode(given));
  return book.read(async (tx, { regime }) => {
    if (stockCode !== null) await requireStock(tx, regime.rulebook, stockCode);
    return readPage(request, BY_SEQUENCE, ([before], limit) => readActions(tx, { stockCode, states, before }, limit));
  });
}

async function requireStock(sql: Sql, { classes }: Rulebook, stockCode: string): Promise<void> {
  if (classes.some((terms) => terms.stockCode === stockCode) || (await readActions(sql, { stockCode }, 1)).length > 0)
    return;
  throw new InputError(`No class is on the stock ${stockCode}.`, 'NOT_FOUND', ['stockCode']);
}

/** Every step that the stock's series have taken, oldest first. */
export async function readAdjustedSeries(sql: Sql, rulebook: Rulebook, stockCode: string): Promise<AdjustedSeries[]> {
  const links = await readLinks(sql, stockCode);
  const actions = new Map((await readActions(sql, { stockCode })).map((action) => [action.id, action]));
  return withTerms(
    links.flatMap(({ actionId, ...link }) => {
      const action = actions.get(actionId);
      return action ? [{ ...link, action }] : [];
    }),
    rulebook,
  );
}

export interface LineageSelection {
  readonly action?: string | null;
  /** An HKATS name. */
  readonly series?: string | null;
}

export async function listAdjustedSeries(
  { db }: App,
  view: View,
  request: LineageSelection & PageRequest,
): Promise<Page<AdjustedSeries>> {
  const { regime } = view;
  const { action: id, series: name } = request;
  const series = name == null ? null : atPath(['series'], () => classifiedSeries(regime, name));
  const action = id == null ? null : await requireAction(db, id);
  const stocks = action ? [action.stockCode] : series && (await readStocksLinking(db, series));
  if (!stocks) throw new InputError('Give an action, a series or both.');

  const all = (await Promise.all(stocks.map((stock) => readAdjustedSeries(db, regime.rulebook, stock)))).flat();
  const links = (series ? lineOf(series, all) : all).filter((link) => !action || link.action.id === action.id);
  return pageOf(
    request,
    await inSight(db, view, links),
    ({ move, from }) => `${move.at.toISOString()} ${from} ${move.id}`,
  );
}

function classifiedSeries(regime: Regime, name: string): SeriesKey {
  const { key, series, product } = regime.profileOfName(name);
  if (product.type !== 'UNCLASSIFIED') return key;
  throw new InputError(`No ${series.kind.toLowerCase()} class has the root ${quoted(series.root)}.`, 'NOT_FOUND');
}

/** The steps that led to a name, and those that led on from it. */
function lineOf(series: SeriesKey, links: readonly AdjustedSeries[]): AdjustedSeries[] {
  const back = new Set(links.filter(({ to }) => to === series));
  for (const { from, move } of back)
    for (const link of links) if (link.to === from && link.move.at < move.at) back.add(link);
  const on = new Set(links.filter(({ from }) => from === series));
  for (const { to, move } of on) for (const link of links) if (link.from === to && link.move.at > move.at) on.add(link);
  return [...new Set([...back, ...on])];
}

/** A link shows that someone held its series, so a confined key sees only those that lead to its own positions. */
async function inSight(sql: Sql, { scope }: View, links: AdjustedSeries[]): Promise<AdjustedSeries[]> {
  const accounts = scope.accountsOf();
  if (!accounts) return links;
  const lineage = await readLineage(sql);
  const endOf = ({ to, move }: AdjustedSeries): SeriesKey => lineage.current(to, move.at);
  const held = new Set((await readPositions(sql, { accounts, series: links.map(endOf) })).map(({ series }) => series));
  return links.filter((link) => held.has(endOf(link)));
}
