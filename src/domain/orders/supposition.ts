import type { Decimal } from '../decimal';
import { InputError, quoted } from '../errors';
import { MAX_DELTA_PLACES, toFixed } from '../fixed';
import type { LimitBasis, LimitKind } from '../limits/lines';
import { regulatoryHistory } from '../limits/regulatory';
import type { Limit, LimitSchedule } from '../limits/schedule';
import type { SheetEntry } from '../limits/sheet';
import { Tally } from '../limits/tally';
import { statusOf, type Usage } from '../limits/usage';
import type { Regime } from '../regime';
import { alwaysInForce } from '../rules/dated';

/** A limit to try in the place of the one in force. */
export interface SupposedLimit {
  /** Null for every party. */
  readonly party: string | null;
  readonly family: string;
  readonly kind: LimitKind;
  readonly basis: LimitBasis;
  readonly limit: Decimal;
}

/** One party's line against one limit, as it is and as it would be. */
export interface Comparison {
  /** Null where the limit is only supposed. */
  readonly before: Usage | null;
  readonly after: Usage;
}

export type SupposedLimitRequest = Pick<SupposedLimit, 'family' | 'limit'> & {
  readonly [Field in 'party' | 'kind' | 'basis']?: SupposedLimit[Field] | null;
};

/** With no kind, it stands for the family's main limit, which for stock options is both directions. */
export function supposeLimits(request: SupposedLimitRequest, { rulebook }: Regime): SupposedLimit[] {
  const { party = null, family, kind, basis, limit } = request;
  if (limit.isNegative() || limit.decimalPlaces() > MAX_DELTA_PLACES) {
    throw new InputError(`A limit is 0 or more, with at most ${MAX_DELTA_PLACES} decimals.`, 'INVALID', ['limit']);
  }
  const kinds = regulatoryHistory(family, rulebook).map((history) => history.kind);
  if (kinds.length === 0) throw new InputError(`No family has the code ${quoted(family)}.`, 'NOT_FOUND', ['family']);
  if (kind && !kinds.includes(kind)) {
    throw new InputError(`${family} has no ${kind} limit. It has ${kinds.join(', ')}.`, 'INVALID', ['kind']);
  }
  const main = kinds.includes('BEARISH_CONTRACTS') ? kinds : kinds.slice(0, 1);
  return (kind ? [kind] : main).map((each) => ({ party, family, kind: each, basis: basis ?? 'REGULATORY', limit }));
}

/** The limits on a line that `change` or the supposed limits would affect. */
export function compare(
  entry: SheetEntry,
  change: Tally | undefined,
  supposed: readonly SupposedLimit[],
  schedule: LimitSchedule,
): Comparison[] {
  const { party, line, tally } = entry;
  const usageOf = (counted: Tally, limit: Limit): Usage => {
    return { party, line, basis: limit.basis, tally: counted, limit: limit.value, status: statusOf(counted, limit) };
  };
  const moved = change && !change.isEmpty ? new Tally().add(tally).add(change) : tally;
  const current = schedule.limitsOn(party, line);
  const onLine = supposed.filter(({ family, kind }) => family === line.family && kind === line.kind);

  return [...new Set([...current, ...onLine].map(({ basis }) => basis))].flatMap((basis) => {
    const limit = current.find((candidate) => candidate.basis === basis);
    const forParty = (code: string | null): SupposedLimit | undefined =>
      onLine.findLast((candidate) => candidate.basis === basis && candidate.party === code);
    const other = forParty(party) ?? forParty(null);
    const after = other ? { ...current[0], ...figuresOf(other, party, schedule) } : moved !== tally && limit;
    return after ? [{ before: limit ? usageOf(tally, limit) : null, after: usageOf(moved, after) }] : [];
  });
}

function figuresOf(
  { family, basis, limit }: SupposedLimit,
  party: string,
  { thresholds, regime }: LimitSchedule,
): Pick<Limit, 'basis' | 'value' | 'warningFrom'> {
  const share =
    thresholds.shareFor(party, family) ?? alwaysInForce(regime.rulebook.data.warningShare, regime.date).value;
  return { basis, value: toFixed(limit), warningFrom: toFixed(limit.times(share).toDecimalPlaces(MAX_DELTA_PLACES)) };
}
