import type { PendingAdjustment } from '../adjustments/pending';
import { decimal, type Decimal } from '../decimal';
import { toFixed, type Fixed } from '../fixed';
import { entryOf } from '../maps';
import type { Regime } from '../regime';
import { alwaysInForce, inForce, type RuleValue } from '../rules/dated';
import { yearOf, type IsoDate } from '../time';
import { LIMIT_KINDS, lineOf, type LimitBasis, type Line } from './lines';
import { OverridesInForce, ruleOf, type Override } from './overrides';
import { regulatoryLimit } from './regulatory';
import { Thresholds } from './thresholds';

/** One limit as it binds one party on one line. */
export interface Limit {
  readonly basis: LimitBasis;
  /** Null where the limit is not known. */
  readonly rule: RuleValue<Decimal> | null;
  readonly value: Fixed | null;
  readonly warningFrom: Fixed | null;
  /** Why no one can say which series count, so that nothing under the limit can be called clear. */
  readonly doubt: string | null;
  /** A corporate action is pending, so a line that counts no position may have some that netted by name. */
  readonly mayHidePositions: boolean;
  /** The approval or internal limit that sets it. Null for the general limit. */
  readonly override: Override | null;
}

/** The lines whose limits may differ between two schedules. */
export type LimitChanges = 'ALL' | { readonly families: readonly string[]; readonly parties: readonly string[] };

/** Which limits bind each party under one regime. */
export class LimitSchedule {
  /** The pending adjustments whose dates have come. */
  readonly pendingInForce: readonly PendingAdjustment[];
  private readonly defaultShare: Decimal;
  private readonly calendarMissing: boolean;
  private readonly inForce: OverridesInForce;
  private readonly overriding = new Map<Decimal, Map<Override, Limit>>();
  private readonly limits = new Map<Decimal, Map<string, readonly [Limit]>>();
  private readonly fullReportingLevels = new Map<string, Fixed | null>();

  constructor(
    readonly regime: Regime,
    readonly thresholds: Thresholds = new Thresholds(),
    /** Those that are not revoked, whatever their dates. */
    readonly overrides: readonly Override[] = [],
    /** Whatever their dates. */
    readonly pendingAdjustments: readonly PendingAdjustment[] = [],
  ) {
    this.pendingInForce = pendingAdjustments.filter(({ from }) => from <= regime.date);
    this.inForce = new OverridesInForce(overrides, regime.date);
    this.defaultShare = alwaysInForce(regime.rulebook.data.warningShare, regime.date).value;
    this.calendarMissing = !regime.rulebook.calendar.covers(regime.date);
  }

  /** The same settings, at another instant. */
  under(regime: Regime): LimitSchedule {
    return new LimitSchedule(regime, this.thresholds, this.overrides, this.pendingAdjustments);
  }

  /** The same, with every class that another schedule has in doubt still in doubt. */
  withDoubtsOf(other: LimitSchedule): LimitSchedule {
    const all = [...this.pendingAdjustments, ...other.pendingAdjustments];
    const distinct = new Map(all.map((pending) => [JSON.stringify(pending), pending]));
    return new LimitSchedule(this.regime, this.thresholds, this.overrides, [...distinct.values()]);
  }

  /** One limit for each basis that applies, the regulatory one first. */
  limitsOn(party: string, line: Line): readonly [Limit, ...Limit[]] {
    const share = this.thresholds.shareFor(party, line.family) ?? this.defaultShare;
    const byLine = entryOf(this.limits, share, () => new Map<string, readonly [Limit]>());
    const limits = entryOf(byLine, line.key, (): [Limit] => [
      this.limit('REGULATORY', line.family, this.generalRule(line), share),
    ]);
    if (this.inForce.all.length === 0) return limits;

    const [general] = limits;
    const [approval, internal] = [this.inForce.approval(party, line), this.inForce.internalLimit(party, line)];
    // The general limit can rise past an approval, which then takes nothing away.
    const regulatory = approval && general.rule?.value.lt(approval.limit) ? this.limitSetBy(approval, share) : general;
    return internal ? [regulatory, this.limitSetBy(internal, share)] : [regulatory];
  }

  limitOf({ party, line, basis }: { party: string; line: Line; basis: LimitBasis }): Limit | undefined {
    return this.limitsOn(party, line).find((limit) => limit.basis === basis);
  }

  /** The 60% rule: the size of exposure above which every position in the line's family is reportable. */
  fullReportingLevel(line: Line): Fixed | null {
    if (line.kind !== 'NET_DELTA') return null;
    return entryOf(this.fullReportingLevels, line.family, () => {
      const share = inForce(this.regime.rulebook.data.families[line.family]?.fullReportingShare, this.regime.date);
      const limit = this.generalRule(line);
      return share && limit && toFixed(limit.value.times(share.value));
    });
  }

  pendingAdjustment(family: string): PendingAdjustment | undefined {
    return this.pendingInForce.find((pending) => pending.family === family);
  }

  /** Those with an adjustment that was due by `date`, and is still pending. */
  familiesInDoubt(date: IsoDate): string[] {
    return [...new Set(this.pendingAdjustments.filter(({ from }) => from <= date).map(({ family }) => family))].sort();
  }

  changesSince(earlier: LimitSchedule): LimitChanges {
    if (this.calendarMissing !== earlier.calendarMissing || !this.defaultShare.eq(earlier.defaultShare)) return 'ALL';
    const families = new Set<string>();
    const parties = new Set<string>();
    for (const { party, family } of [...earlier.thresholds.all, ...this.thresholds.all]) {
      if (String(this.thresholds.exactly(party, family)) === String(earlier.thresholds.exactly(party, family)))
        continue;
      if (party !== null) parties.add(party);
      else if (family !== null) families.add(family);
      else return 'ALL';
    }
    for (const { party, family } of this.inForce.differenceFrom(earlier.inForce)) {
      if (party === null) families.add(family);
      else parties.add(party);
    }
    for (const { family } of [...earlier.pendingAdjustments, ...this.pendingAdjustments]) {
      if (!this.pendingAdjustment(family) !== !earlier.pendingAdjustment(family)) families.add(family);
    }
    if (this.regime !== earlier.regime) {
      for (const { code } of this.regime.rulebook.families(this.regime.date)) {
        if (this.spellFamily(code) !== earlier.spellFamily(code)) families.add(code);
      }
    }
    return { families: [...families], parties: [...parties] };
  }

  private spellFamily(family: string): string {
    const lines = LIMIT_KINDS.map((kind) => lineOf(family, kind));
    return lines.map((line) => [this.generalRule(line)?.value, this.fullReportingLevel(line)].join()).join();
  }

  private generalRule(line: Line): RuleValue<Decimal> | null {
    const rule = regulatoryLimit(line, this.regime.rulebook, this.regime.date);
    return rule && { ...rule, value: decimal(rule.value) };
  }

  private limitSetBy(override: Override, share: Decimal): Limit {
    const made = entryOf(this.overriding, share, () => new Map<Override, Limit>());
    return entryOf(made, override, () => ({
      ...this.limit(override.basis, override.family, ruleOf(override), share),
      override,
    }));
  }

  private limit(basis: LimitBasis, family: string, rule: RuleValue<Decimal> | null, share: Decimal): Limit {
    const pending = this.pendingAdjustment(family);
    return {
      basis,
      rule,
      value: rule && toFixed(rule.value),
      warningFrom: rule && toFixed(rule.value.times(share)),
      doubt: this.calendarMissing
        ? `The calendar lacks ${yearOf(this.regime.date)}, so expiries are not known. Load that year's holidays.`
        : (pending?.message ?? null),
      mayHidePositions: pending !== undefined,
      override: null,
    };
  }
}
