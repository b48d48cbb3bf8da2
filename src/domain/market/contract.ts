import type { Decimal } from '../decimal';
import { InputError } from '../errors';
import type { Regime, SeriesProfile } from '../regime';
import { inForce, type RuleValue } from '../rules/dated';
import type { Rulebook } from '../rules/rulebook';
import { businessDateOf, type IsoDate } from '../time';
import { Ladder } from './prices';
import { phasesAt, type CutOffs, type Phase } from './sessions/phases';
import { timetableOf, wholeSpanOf, type DaySession, type Timetable } from './sessions/timetable';
import { controlOf, type Control } from './volatility/control';

/** The exchange's trading rules for one series on one business date. */
export class Contract {
  private static readonly latest = new WeakMap<SeriesProfile, Contract>();

  readonly timetable: Timetable;
  /** Null if the rules give it no tick. */
  readonly ladder: Ladder | null;
  /** Null if volatility control does not cover it. */
  readonly control: Control | null;
  /** The share of the day's last price by which a night order may differ from it. */
  readonly nightLimit: RuleValue<Decimal> | null;

  static on({ rulebook }: Regime, profile: SeriesProfile, date: IsoDate): Contract {
    const known = Contract.latest.get(profile);
    const contract = known?.date === date ? known : new Contract(rulebook, profile, date);
    Contract.latest.set(profile, contract);
    return contract;
  }

  /** The contract that `name` meant at an instant. */
  static named(regime: Regime, name: string, at: Date): Contract {
    const date = businessDateOf(at);
    return Contract.on(regime, regime.profileOfName(name, date), date);
  }

  private constructor(
    rulebook: Rulebook,
    readonly profile: SeriesProfile,
    readonly date: IsoDate,
  ) {
    const { series, product } = profile;
    if (product.type === 'UNCLASSIFIED') {
      const message = `The trading rules of ${series.root} ${series.kind.toLowerCase()} are not known. Load their class, or add their family in a rule file.`;
      throw new InputError(message, 'NOT_FOUND');
    }
    const { ticks, nightLimits } = rulebook.data.market;
    const session = rulebook.sessionOf(product.family);
    const tick =
      inForce(ticks.products[`${series.root}-${series.kind}`], date) ?? inForce(ticks.sessions[session], date);
    this.timetable = timetableOf(rulebook, profile, date);
    this.ladder = tick && Ladder.even(tick.value);
    this.control = this.ladder && controlOf(rulebook, series, date, this.ladder);
    this.nightLimit = series.kind === 'FUTURES' ? inForce(nightLimits[session], date) : null;
  }

  phasesAt(at: Date, cutOffs?: CutOffs): Phase[] {
    return phasesAt(this.timetable, this.profile.expiry?.close ?? null, at, cutOffs);
  }

  /** The morning or afternoon that a trade at this instant belongs to. One may be stamped with the very close. */
  sessionAt(at: Date): DaySession | null {
    return this.timetable.day.find((session) => at >= wholeSpanOf(session).start && at <= session.end) ?? null;
  }
}
