import { classFamily, type StockClass } from '../classes';
import type { Rulebook } from '../rules/rulebook';
import type { ContractKind } from '../series';
import type { IsoDate } from '../time';

/** One root's options, or its futures. */
export interface Root {
  readonly kind: ContractKind;
  readonly root: string;
}

export const rootName = (kind: ContractKind, root: string): string => `${root} ${kind.toLowerCase()}`;

/** The class whose limit a root's contracts count in. */
export function standardClassOf(
  rulebook: Rulebook,
  kind: ContractKind,
  root: string,
  date: IsoDate,
): StockClass | null {
  const { type, family } = rulebook.productOf({ root, kind }, date);
  if (type !== 'STOCK') return null;
  return rulebook.classOn(family, date) ?? rulebook.classes.find((terms) => classFamily(terms) === family) ?? null;
}
