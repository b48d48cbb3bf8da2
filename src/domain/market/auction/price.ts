import { magnitude, type Fixed } from '../../fixed';
import type { Candidate, Depth } from './depth';

type Score = (candidate: Candidate, previousPrice: Fixed | null) => number | bigint;

/** In order. Each keeps the candidates with the highest score, until one is left. */
const RULES = [
  ['NO_BETTER_ORDER_LEFT', ({ leavesBetter }): number => (leavesBetter ? 0 : 1)],
  ['MOST_MATCHED', ({ bought, sold }): number => Math.min(bought, sold)],
  ['LEAST_IMBALANCE', ({ bought, sold }): number => -Math.abs(bought - sold)],
  ['HIGHEST_CROSSED', ({ bought, sold }): number => Math.max(bought, sold)],
  ['NEAREST_PREVIOUS_PRICE', ({ price }, previous): Fixed => (previous === null ? 0n : -magnitude(price - previous))],
  ['HIGHEST_PRICE', ({ price }): Fixed => price],
] as const satisfies readonly (readonly [string, Score])[];

export type OpeningRule = 'ONLY_CANDIDATE' | (typeof RULES)[number][0];

export interface OpeningPrice {
  readonly price: Fixed;
  readonly quantity: number;
  /** Buys less sells, of the orders that could trade at the price. */
  readonly imbalance: number;
  readonly rule: OpeningRule;
}

/** The calculated opening price. There is none unless the highest bid reaches the lowest ask. */
export function openingPriceOf(depth: Depth, previousPrice: Fixed | null): OpeningPrice | null {
  let left = depth.candidates();
  let rule: OpeningRule = 'ONLY_CANDIDATE';
  for (const [name, score] of RULES) {
    if (left.length <= 1) break;
    const scores = left.map((candidate) => score(candidate, previousPrice));
    const best = scores.reduce((a, b) => (b > a ? b : a));
    left = left.filter((_, index) => scores[index] === best);
    rule = name;
  }
  const [chosen] = left;
  if (!chosen) return null;
  const { price, bought, sold } = chosen;
  return { price, quantity: Math.min(bought, sold), imbalance: bought - sold, rule };
}
