import type { Decimal } from '../decimal';
import { InputError } from '../errors';
import type { Expiry, Regime, SeriesProfile } from '../regime';
import { inForce, type RuleValue } from '../rules/dated';
import type { Rulebook } from '../rules/rulebook';
import { businessDateOf, type IsoDate } from '../time';
import { Ladder } from './prices';
import { phasesAt, type CutOffs, type Phase } from './sessions/phases';
import { timetableOf, wholeSpanOf, type DaySession, type Timetable } from './sessions/timetable';
import { controlOf, type Control } from './volatility/control';

type TradingRules = Pick<Contract, 'date' | 'timetable' | 'ladder' | 'control' | 'nightLimit'>;

/** All strikes of one contract trade alike, and share their expiry. */
const latestRules = new WeakMap<Expiry, TradingRules>();

function rulesOf(rulebook: Rulebook, profile: SeriesProfile, date: IsoDate): TradingRules {
  const { series, product, expiry } = profile;
  if (expiry === null) {
    const message = `The trading rules of ${series.root} ${series.kind.toLowerCase()} are not known. Load their class, or add their family in a rule file.`;
    throw new InputError(message, 'NOT_FOUND');
  }
  const known = latestRules.get(expiry);
  if (known?.date === date) return known;

  const { ticks, nightLimits } = rulebook.data.market;
  const session = rulebook.sessionOf(product.family);
  const tick = inForce(ticks.products[`${series.root}-${series.kind}`], date) ?? inForce(ticks.sessions[session], date);
  const ladder = tick && Ladder.even(tick.value);
  const rules = {
    date,
    timetable: timetableOf(rulebook, profile, date),
    ladder,
    control: ladder && controlOf(rulebook, series, date, ladder),
    nightLimit: series.kind === 'FUTURES' ? inForce(nightLimits[session], date) : null,
  };
  latestRules.set(expiry, rules);
  return rules;
}

/** The exchange's trading rules for one series on one business date. */
export class Contract {
  readonly date: IsoDate;
  readonly timetable: Timetable;
  /** Null if the rules give it no tick. */
  readonly ladder: Ladder | null;
  /** Null if volatility control does not cover it. */
  readonly control: Control | null;
  /** The share of the day's last price by which a night order may differ from it. */
  readonly nightLimit: RuleValue<Decimal> | null;

  static on({ rulebook }: Regime, profile: SeriesProfile, date: IsoDate): Contract {
    return new Contract(profile, rulesOf(rulebook, profile, date));
  }

  /** The contract that `name` meant at an instant. */
  static named(regime: Regime, name: string, at: Date): Contract {
    const date = businessDateOf(at);
    return Contract.on(regime, regime.profileOfName(name, date), date);
  }

  private constructor(
    readonly profile: SeriesProfile,
    rules: TradingRules,
  ) {
    this.date = rules.date;
    this.timetable = rules.timetable;
    this.ladder = rules.ladder;
    this.control = rules.control;
    this.nightLimit = rules.nightLimit;
  }

  phasesAt(at: Date, cutOffs?: CutOffs): Phase[] {
    return phasesAt(this.timetable, this.profile.expiry?.close ?? null, at, cutOffs);
  }

  /** The morning or afternoon that a trade at this instant belongs to. One may be stamped with the very close. */
  sessionAt(at: Date): DaySession | null {
    return this.timetable.day.find((session) => at >= wholeSpanOf(session).start && at <= session.end) ?? null;
  }
}
