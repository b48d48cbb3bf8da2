import type { StockClass } from '../../src/domain/classes';
import { decimal } from '../../src/domain/decimal';
import { deltasOn } from '../../src/domain/deltas';
import { formatFixed } from '../../src/domain/fixed';
import { exposureOf, headroomOf } from '../../src/domain/limits/usage';
import { accountWith, Structure, type AccountTerms } from '../../src/domain/parties';
import { Regime } from '../../src/domain/regime';
import { Rulebook } from '../../src/domain/rules/rulebook';
import { seriesKey, type ContractKind } from '../../src/domain/series';
import { instantAt, isDate, parseInstant, businessDateOf } from '../../src/domain/time';
import { readRules } from '../../src/files/rule-files';
import { checkBook } from '../../src/services/check';

const builtInRules = readRules();

/** A made-up setting for some holdings. */
export interface Scene {
  /** An instant in Hong Kong, or a date for 10:00 that day. */
  at?: string;
  /** Series, delta and date, which is the business date if left out. */
  deltas?: [string, string, string?][];
  classes?: StockClass[];
  accounts?: AccountTerms[];
  /** Controller, then the party that it controls. */
  controls?: [string, string][];
  /** The text of a user's rule file. */
  rules?: string;
}

export const long = (contracts: number, series: string, account = 'A') => ({
  account,
  series,
  long: contracts,
  short: 0,
});
export const short = (contracts: number, series: string, account = 'A') => ({
  account,
  series,
  long: 0,
  short: contracts,
});
type Held = ReturnType<typeof long>;

export function stockClass(
  code: string,
  kind: ContractKind,
  positionLimit: number | null,
  rest: Partial<StockClass> = {},
): StockClass {
  const defaults = { stockCode: '00700', contractSize: decimal(100), effectiveFrom: '2018-01-01' };
  return { code, kind, positionLimit, name: null, adjustedFrom: null, ...defaults, ...rest };
}

export function rulebookOf({ rules, classes }: Scene = {}) {
  return new Rulebook(rules === undefined ? builtInRules : readRules([{ name: 'own.yaml', text: rules }]), classes);
}

export function regimeOf(scene: Scene = {}) {
  const { at = '2026-03-10', deltas = [] } = scene;
  const instant = isDate(at) ? instantAt(at, '10:00') : parseInstant(at);
  const today = businessDateOf(instant);
  const rulebook = rulebookOf(scene);
  const loaded = deltas.map(([name, value, date = today]) => ({
    series: seriesKey(rulebook.parseSeries(name, date)),
    date,
    value: decimal(value),
  }));
  return new Regime(rulebook, deltasOn(loaded, today), instant);
}

export function structureOf({ accounts = [{ code: 'A', party: 'FUND' }], controls = [] }: Scene) {
  return new Structure(
    accounts.map((terms) => accountWith(terms)),
    controls.map(([controller, party]) => ({ controller, party })),
  );
}

export function bookOf(held: Held[], scene: Scene = {}) {
  const regime = regimeOf(scene);
  const positions = held.map((position) => ({ ...position, series: regime.profileOfName(position.series).key }));
  return { regime, structure: structureOf(scene), positions };
}

const textOf = (value: bigint | null) => (value === null ? null : formatFixed(value));

/** Every usage of the holdings, worst first, with its figures as text. */
export function usages(held: Held[], scene?: Scene) {
  return checkBook(bookOf(held, scene)).usages.map((usage) => ({
    party: usage.party,
    ...usage.line,
    exposure: textOf(exposureOf(usage)),
    range: [textOf(usage.tally.range.low), textOf(usage.tally.range.high)],
    limit: textOf(usage.limit),
    headroom: textOf(headroomOf(usage)),
    status: usage.status,
    flags: usage.flags,
  }));
}

/** The worst usage of one kind, if there is any. */
export function usage(kind: string, held: Held[], scene?: Scene) {
  return usages(held, scene).find((found) => found.kind === kind);
}

export function reportable(held: Held[], scene?: Scene) {
  return checkBook(bookOf(held, scene)).reportable;
}
