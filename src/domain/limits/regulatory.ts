import { classFamily } from '../classes';
import { inForce, type Dated, type RuleValue } from '../rules/dated';
import type { Rulebook } from '../rules/rulebook';
import type { IsoDate } from '../time';
import { lineOf, type LimitKind, type Line } from './lines';

const STOCK_LIMIT_KINDS = {
  OPTIONS: ['BULLISH_CONTRACTS', 'BEARISH_CONTRACTS'],
  FUTURES: ['NET_CONTRACTS', 'SINGLE_MONTH_CONTRACTS'],
} as const;

/** The limit that the rules set on a line for everyone. Null where none is known. */
export function regulatoryLimit({ family, kind }: Line, rulebook: Rulebook, date: IsoDate): RuleValue<number> | null {
  const rules = rulebook.data.families[family];
  const { options, futures } = rulebook.data.stocks;
  const multiple = inForce(futures.singleMonthMultiple, date);
  switch (kind) {
    case 'NET_DELTA':
      return inForce(rules?.netDeltaLimit, date);
    case 'MINI_DELTA':
      return inForce(rules?.miniDeltaLimit, date);
    case 'SPOT_MONTH_DELTA':
      return inForce(rules?.spotMonth?.limit, date);
    case 'BULLISH_CONTRACTS':
    case 'BEARISH_CONTRACTS':
      return classLimit(family, rulebook, date, { ...options.directional, from: '', value: 1 });
    case 'NET_CONTRACTS':
      return multiple && classLimit(family, rulebook, date, { ...multiple, value: 1 });
    case 'SINGLE_MONTH_CONTRACTS':
      return multiple ? classLimit(family, rulebook, date, multiple) : inForce(futures.flatMonthLimit, date);
    default:
      return null;
  }
}

function classLimit(
  family: string,
  rulebook: Rulebook,
  date: IsoDate,
  multiple: RuleValue<number>,
): RuleValue<number> | null {
  const terms = rulebook.classOn(family, date);
  if (!terms?.positionLimit) return null;
  return {
    from: terms.effectiveFrom > multiple.from ? terms.effectiveFrom : multiple.from,
    value: terms.positionLimit * multiple.value,
    confidence: multiple.confidence,
    source: `${multiple.source}; the limit of ${terms.positionLimit} loaded for class ${terms.code}`,
  };
}

export interface LimitHistory {
  readonly kind: LimitKind;
  readonly history: Dated<number>;
}

/** Each of a family's limits on every date that it changes, as `regulatoryLimit` gives it. */
export function regulatoryHistory(family: string, rulebook: Rulebook): LimitHistory[] {
  const rules = rulebook.data.families[family];
  if (rules) {
    const histories = {
      NET_DELTA: rules.netDeltaLimit,
      MINI_DELTA: rules.miniDeltaLimit,
      SPOT_MONTH_DELTA: rules.spotMonth?.limit,
    };
    return Object.entries(histories).flatMap(([kind, history]) =>
      history ? [{ kind: kind as LimitKind, history }] : [],
    );
  }
  const terms = rulebook.classes.filter((entry) => classFamily(entry) === family);
  const { flatMonthLimit, singleMonthMultiple } = rulebook.data.stocks.futures;
  const dates = [
    ...terms.map(({ effectiveFrom }) => effectiveFrom),
    ...[...flatMonthLimit, ...singleMonthMultiple].map(({ from }) => from),
  ];
  return (terms[0] ? STOCK_LIMIT_KINDS[terms[0].kind] : []).map((kind) => {
    const values = dates.sort().flatMap((date) => regulatoryLimit(lineOf(family, kind), rulebook, date) ?? []);
    return { kind, history: [...new Map(values.map((value) => [value.from, value])).values()] };
  });
}
