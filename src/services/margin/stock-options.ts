import type { RiskParameters } from '../../domain/margin/parameters';
import type { Position } from '../../domain/positions';
import { rootOfKey, seriesOfKey, type SeriesKey } from '../../domain/series';
import type { FileBook } from '../check';

/** An index strike is whole, and a stock option's has two decimals. */
const STOCK_OPTION_NAME = /^[A-Z0-9]{3}\d+\.\d\d[A-X]\d/i;

/**
 * The live positions, less the stock options that have no class to show that they clear at SEOCH. Those are told by
 * their names, where the risk file has no option on the root. Any other option with no class still needs a risk array,
 * as it may be a new product of HKCC's, or one that a cut file has lost.
 */
export function marginedPositions(
  { positions, regime, names = new Set() }: FileBook,
  parameters: RiskParameters,
  notice: (message: string) => void,
): Position[] {
  const live = positions.filter(({ series }) => !regime.profile(series).expired);
  const isUnclassifiedOption = (key: SeriesKey): boolean => {
    const { product, series } = regime.profile(key);
    return product.type === 'UNCLASSIFIED' && series.kind === 'OPTIONS';
  };
  const unclassified = new Set(
    live
      .map(({ series }) => series)
      .filter(isUnclassifiedOption)
      .map(rootOfKey),
  );
  for (const key of parameters.arrays.keys()) {
    if (unclassified.has(rootOfKey(key)) && seriesOfKey(key).kind === 'OPTIONS') unclassified.delete(rootOfKey(key));
  }
  const namedAsStock = new Set(
    [...names].filter((name) => STOCK_OPTION_NAME.test(name)).map((name) => rootOfKey(name.toUpperCase())),
  );

  const roots = [...unclassified].sort();
  const [stocks, others] = [
    roots.filter((root) => namedAsStock.has(root)),
    roots.filter((root) => !namedAsStock.has(root)),
  ];
  if (stocks.length > 0) {
    notice(
      `Options on ${stocks.join(', ')} are named as stock options are, so they are taken to clear at SEOCH and left out. Give --classes to confirm it.`,
    );
  }
  if (others.length > 0) {
    notice(
      `Options on ${others.join(', ')} have no class, so they are taken to be HKCC's and need risk arrays. If they are stock options, give their classes with --classes.`,
    );
  }
  return live.filter(({ series }) => !isUnclassifiedOption(series) || !stocks.includes(rootOfKey(series)));
}
