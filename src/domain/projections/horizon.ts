import { deltasOn, type Delta } from '../deltas';
import { InputError } from '../errors';
import type { Line } from '../limits/lines';
import type { LimitSchedule } from '../limits/schedule';
import type { Counting } from '../limits/sheet';
import { sameTerms, type Term } from '../limits/terms';
import { entryOf } from '../maps';
import { Regime } from '../regime';
import type { SeriesKey } from '../series';
import { businessDateOf, type IsoDate } from '../time';

export const MAX_DAYS_AHEAD = 250;

export function checkDaysAhead(days: number): number {
  if (!Number.isInteger(days) || days < 0 || days > MAX_DAYS_AHEAD) {
    throw new InputError(`Look ahead by a whole number of business days from 0 to ${MAX_DAYS_AHEAD}.`);
  }
  return days;
}

/** What holds from one instant until the next step. */
export interface Step extends Counting {
  readonly schedule: LimitSchedule;
}

/** A move from one step to the next. */
export interface Turn {
  /** Its place among the turns. */
  readonly index: number;
  readonly before: Step;
  readonly after: Step;
}

/** Stands for any party that has no limits of its own. No party's code is empty. */
const ANY_PARTY = '';

/**
 * The days ahead as a run of steps: now, then each expiry close and each new date. It knows the few turns at which a
 * given series or limit changes, so that a projection's cost hardly grows with its length.
 */
export class Horizon {
  /** Today, and each business day after it. */
  readonly dates: readonly IsoDate[];
  readonly lastDate: IsoDate;
  readonly turns: Turn[] = [];
  private readonly newDates: Turn[];
  /** The rules of today and of each new date with no deltas, under which all strikes of a contract count alike. */
  private readonly bareRegimes: Regime[];
  private readonly partiesWithOwnLimits: ReadonlySet<string | null>;
  private readonly turnsOfSeries = new Map<SeriesKey, Turn[]>();
  private readonly turnsOfContract = new Map<string, Turn[]>();
  private readonly turnsOfLimit = new Map<string, Turn[]>();

  /** Each series keeps its delta, unless `deltas` has one that is dated ahead. */
  constructor(
    readonly start: Step,
    days: number,
    deltas: readonly Delta[] = [],
  ) {
    const { rulebook, date: today } = start.regime;
    rulebook.calendar.requireCovered(today);
    const dates = [today];
    let last = today;
    for (let left = checkDaysAhead(days); left > 0; left -= 1) {
      dates.push((last = rulebook.calendar.addBusinessDays(last, 1)));
    }
    [this.dates, this.lastDate] = [dates, last];

    for (let before = start; businessDateOf(before.regime.validUntil) <= last;) {
      const after = stepAfter(before, deltas);
      this.turns.push({ index: this.turns.length, before, after });
      before = after;
    }
    this.newDates = this.turns.filter(({ before, after }) => before.regime.date !== after.regime.date);
    this.bareRegimes = [start, ...this.newDates.map(({ after }) => after)].map(
      ({ regime }) => new Regime(rulebook, new Map(), regime.at),
    );
    this.partiesWithOwnLimits = new Set(start.schedule.overrides.map(({ party }) => party));
  }

  /** The turns at which a series may start to count otherwise, its expiry being the last. */
  seriesTurns(key: SeriesKey): readonly Turn[] {
    return entryOf(this.turnsOfSeries, key, () => {
      const { series, expiry, expired } = this.start.regime.profile(key);
      if (expired) return [];
      const contract = `${series.root} ${series.kind} ${series.year} ${series.month} ${expiry?.date}`;
      return entryOf(this.turnsOfContract, contract, () => this.findSeriesTurns(key));
    });
  }

  /** The turns at which a party's limits on a line change. */
  limitTurns(party: string, line: Line): readonly Turn[] {
    const whose = this.partiesWithOwnLimits.has(party) ? party : ANY_PARTY;
    const spell = ({ schedule }: Step): string =>
      schedule
        .limitsOn(whose, line)
        .map(({ basis, value, warningFrom, doubt }) => [basis, value, warningFrom, doubt].join())
        .join();
    return entryOf(this.turnsOfLimit, `${line.key} ${whose}`, () =>
      this.newDates.filter(({ before, after }) => spell(before) !== spell(after)),
    );
  }

  private findSeriesTurns(key: SeriesKey): Turn[] {
    const close = this.start.regime.profile(key).expiry?.close;
    const expiry = close && this.turns.find(({ after }) => after.regime.at >= close);
    const termsOn = (day: number): readonly Term[] => this.bareRegimes[day]?.profile(key).terms ?? [];
    const changes = this.newDates.filter(
      ({ index, before, after }, day) =>
        index < (expiry?.index ?? Infinity) &&
        (before.regime.deltas !== after.regime.deltas || !sameTerms(termsOn(day), termsOn(day + 1))),
    );
    return expiry ? [...changes, expiry] : changes;
  }
}

function stepAfter(
  { regime: { rulebook, deltas, date, validUntil }, structure, schedule }: Step,
  dated: readonly Delta[],
): Step {
  const next = businessDateOf(validUntil);
  const fresh = next === date ? [] : dated.filter((delta) => delta.date === next);
  const table = fresh.length > 0 ? deltasOn([...deltas.values(), ...fresh], next) : deltas;
  const regime = new Regime(rulebook, table, validUntil);
  return { regime, structure, schedule: schedule.under(regime) };
}
