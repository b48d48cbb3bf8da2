import { classFamily } from '../classes';
import { decimal, type Decimal } from '../decimal';
import { entryOf } from '../maps';
import type { Rulebook } from '../rules/rulebook';
import { seriesKey, seriesOfKey, type SeriesKey } from '../series';
import { addDays, businessDateOf, type IsoDate } from '../time';
import type { CorporateAction, RootChange } from './action';
import type { Link } from './lineage';
import { adjustedPrice, adjustedTerms, scaleOf } from './terms';

export interface ActionLink extends Link {
  readonly action: CorporateAction;
}

/** One step of a series, with its terms on each side. A future's are null without its settlement price. */
export interface AdjustedSeries extends ActionLink {
  readonly oldPrice: Decimal | null;
  readonly newPrice: Decimal | null;
  readonly oldContractSize: Decimal | null;
  readonly newContractSize: Decimal | null;
}

/** The size that a root was listed under on the eve of a date. */
export function listedSize(rulebook: Rulebook, { kind, from }: Omit<RootChange, 'to'>, date: IsoDate): Decimal | null {
  const family = classFamily({ code: from, kind });
  const terms =
    rulebook.classOn(family, addDays(date, -1)) ?? rulebook.classes.find((one) => classFamily(one) === family);
  return terms?.contractSize ?? null;
}

/** Works out the terms along one stock's links, oldest first. A second adjustment starts from the series' own size. */
export function withTerms(links: readonly ActionLink[], rulebook: Rulebook): AdjustedSeries[] {
  const arrivals = new Map<SeriesKey, AdjustedSeries[]>();
  const sizeBefore = ({ from, move }: Link): Decimal | null => {
    const earlier = (arrivals.get(from) ?? []).filter((link) => link.move.at < move.at);
    const sizes = earlier
      .filter((link) => link.move.id === earlier.at(-1)?.move.id)
      .map((link) => link.newContractSize);
    const [size] = sizes;
    if (size === undefined) return listedSize(rulebook, move, businessDateOf(move.at));
    // Strikes that rounded to one name had a size each, and a position no longer says which it came from.
    return sizes.every((other) => size && other?.eq(size)) ? size : null;
  };
  return links.map((link) => {
    const adjusted = { ...link, ...termsOf(link, sizeBefore(link), rulebook) };
    entryOf(arrivals, link.to, () => []).push(adjusted);
    return adjusted;
  });
}

function termsOf(link: ActionLink, size: Decimal | null, { data }: Rulebook): Omit<AdjustedSeries, keyof ActionLink> {
  const price = priceOf(link);
  const { ratio } = link.move;
  const old = { oldPrice: price, oldContractSize: size };
  if (!ratio) return { ...old, newPrice: price, newContractSize: size };
  const scale = scaleOf(ratio, link.action.floor, data.adjustments, link.action.exDate);
  return {
    ...old,
    newPrice: price && adjustedPrice(price, ratio),
    newContractSize: price && size && adjustedTerms({ price, contractSize: size }, scale).contractSize,
  };
}

function priceOf({ from, move, action }: ActionLink): Decimal | null {
  const series = seriesOfKey(from);
  if (series.kind === 'OPTIONS') return decimal(series.strike);
  const root = action.roots.find(({ kind, to }) => kind === 'FUTURES' && to === move.to)?.from ?? series.root;
  const price = action.settlementPrices[seriesKey({ ...series, root })];
  return price === undefined ? null : decimal(price);
}
