import type { Scope } from '../access';
import type { UsageFlag } from '../limits/explanation';
import { MAX_CONTRACTS } from '../positions';
import type { Regime, SeriesProfile } from '../regime';
import type { SeriesKey } from '../series';
import { grouped, lineInWords } from '../wording';
import type { Order } from './order';
import type { Outlook } from './outlook';
import { bindingOf, tryOrders, type Judging, type Trial } from './trial';

export type LimitReasonCode = 'LIMIT_EXCEEDED' | 'INPUT_MISSING' | 'SERIES_EXPIRED';

export interface LimitReason {
  readonly code: LimitReasonCode;
  readonly message: string;
  /** The index of the order at fault, where one is. */
  readonly leg?: number;
}

/** What the position limits say of an order or a basket, as one actor may hear it. */
export interface LimitVerdict {
  /** Empty if it fits. */
  readonly reasons: readonly LimitReason[];
  /** Null if no limit bounds it. */
  readonly maxQuantity: number | null;
  readonly bindingLimit: Trial | null;
  readonly limits: readonly Trial[];
  readonly flags: readonly UsageFlag[];
}

const MAX_NAMED_SERIES = 5;

const OUT_OF_SIGHT: Record<'LIMIT_EXCEEDED' | 'INPUT_MISSING', LimitReason> = {
  LIMIT_EXCEEDED: { code: 'LIMIT_EXCEEDED', message: "It would exceed a limit of a party outside this key's parties." },
  INPUT_MISSING: {
    code: 'INPUT_MISSING',
    message: "A delta is missing for a position of a party outside this key's parties. Ask an operator to load it.",
  },
};

/** Every party's limits decide. Only those in `scope` are shown. */
export function judgeOrders(orders: readonly Order[], outlook: Outlook, judging: Judging, scope: Scope): LimitVerdict {
  const { regime } = judging;
  const obstacles = orders.flatMap(({ series }, leg) => {
    const obstacle = obstacleTo(regime.profile(series), regime);
    return obstacle ? [{ leg, ...obstacle }] : [];
  });
  if (obstacles.length > 0) return { reasons: obstacles, maxQuantity: 0, bindingLimit: null, limits: [], flags: [] };

  const trials = tryOrders(orders, outlook, judging);
  const limits = trials.filter(({ party }) => scope.seesParty(party));
  const binding = bindingOf(trials);
  const reasons = trials.filter(({ passes }) => !passes).map((trial) => reasonOf(trial, regime, scope));
  const maxQuantity = quantityOf(binding?.maxQuantity ?? Infinity);
  const binds = binding && limits.includes(binding) && (maxQuantity !== null || orders.length > 1);
  return {
    reasons: reasons.filter(({ message }, index) => reasons.findIndex((other) => other.message === message) === index),
    maxQuantity,
    bindingLimit: binds ? binding : null,
    limits,
    flags: flagsOf(orders, limits, judging),
  };
}

/** A trial's largest quantity as a caller is told it. */
export function quantityOf(largest: number): number | null {
  return largest === Infinity ? null : Math.min(largest, MAX_CONTRACTS);
}

/** Why no order in a series can be judged, if that is so. */
function obstacleTo(profile: SeriesProfile, regime: Regime): LimitReason | null {
  const { name, series, product, expiry, expired, terms } = profile;
  if (expired) return { code: 'SERIES_EXPIRED', message: `${name} expired on ${expiry?.date}.` };
  if (product.type === 'UNCLASSIFIED') {
    return missing(`The root ${series.root} is in no loaded family or class, so ${name} has no limit. Load its class.`);
  }
  const unpriced = terms.find((term) => term.unpriced !== null)?.unpriced;
  return unpriced ? missing(`No delta is loaded for ${regime.profile(unpriced).name}. Load one.`) : null;
}

function reasonOf(trial: Trial, regime: Regime, scope: Scope): LimitReason {
  const { party, line, basis, tally, limit, reserved, worstCase } = trial;
  if (trial.doubt !== null) return missing(trial.doubt);
  if (limit === null) return missing(`No limit is in force for ${line.family}. Load one.`);
  if (!scope.seesParty(party)) return OUT_OF_SIGHT[tally.unpriced ? 'INPUT_MISSING' : 'LIMIT_EXCEEDED'];
  if (tally.unpriced) {
    return missing(`No delta is loaded for ${namesOf([...tally.unpriced.keys()], regime)}, which ${party} holds.`);
  }
  const orders = reserved === 0n ? '' : `, ${grouped(reserved)} of it from reserved orders`;
  return {
    code: 'LIMIT_EXCEEDED',
    message: `${party}'s ${lineInWords(line)} could reach ${grouped(worstCase)}${orders}. Its ${basis.toLowerCase()} limit is ${grouped(limit)}.`,
  };
}

function missing(message: string): LimitReason {
  return { code: 'INPUT_MISSING', message };
}

function namesOf(series: SeriesKey[], regime: Regime): string {
  const names = series
    .sort()
    .slice(0, MAX_NAMED_SERIES)
    .map((key) => regime.profile(key).name);
  return names.join(', ') + (series.length > names.length ? ` and ${series.length - names.length} more` : '');
}

function flagsOf(orders: readonly Order[], limits: readonly Trial[], { regime, structure }: Judging): UsageFlag[] {
  const flags: UsageFlag[] = [];
  if (limits.some(({ tally }) => tally.unpriced)) flags.push('MISSING_DELTA');
  if (
    limits.some(({ tally }) => tally.stalePositions > 0) ||
    orders.some(({ series }) => regime.profile(series).terms.some(({ stale }) => stale))
  ) {
    flags.push('STALE_DELTA');
  }
  if (orders.some(({ account }) => structure.account(account).unassigned)) flags.push('UNASSIGNED_ACCOUNT');
  return flags;
}
