import { ExcessWatch, type NightExcess } from '../../../domain/capital/night-excesses';
import { netPoolOf } from '../../../domain/capital/pooling';
import type { RunningMargin } from '../../../domain/capital/running-margin';
import type { Cause } from '../../../domain/events';
import { entryOf } from '../../../domain/maps';
import { applyTrade, FLAT, positionKey, type Holding, type Position } from '../../../domain/positions';
import { DAY_MS, startOfBusinessDate } from '../../../domain/time';
import type { LedgerNews } from '../../../store/capital/ledger-cursor';
import { streamFills, type TimedFill } from '../../../store/capital/night';
import { readJudgedUsages } from '../../../store/capital/usages';
import { nightTestOf } from '../standing';
import { openingOf, type Opening, type Pass } from './opening';
import { stretchesOf, type Stretch } from './stretches';

/** Each past session costs a replay of the whole book, so a pass goes no further back than this. */
const MAX_REACH_MS = 31 * DAY_MS;

/**
 * Each participant's T+1 excesses, however brief, since the last pass or since the earliest instant that a late record
 * bears on. Fills are taken one by one, in the order that they were executed.
 */
export async function retraceNights(
  pass: Pass,
  { instant, date }: LedgerNews,
  passedAt: Date | null,
  cause: Cause,
): Promise<Map<string, NightExcess[]>> {
  const { snapshot, tx, moment } = pass;
  const today = moment.reference.regime.date;
  const floor = Math.max(Number(moment.records.state.since), moment.now.getTime() - MAX_REACH_MS);
  const lastPass = new Date(Math.max(floor, Number(passedAt)));
  if (moment.records.ledger.participants.length === 0) return new Map();

  const inBreach = (await readJudgedUsages(tx)).some(({ kind, breachId }) => kind === 'NIGHT_NET_MARGIN' && breachId);
  const starts = [instant, date && date < today && startOfBusinessDate(date), inBreach && lastPass].filter(
    (start) => start instanceof Date,
  );
  const again = starts.length > 0 ? new Date(Math.max(floor, Math.min(...starts.map(Number)))) : null;

  const watches = new Map<string, ExcessWatch>();
  for (const stretch of await stretchesOf(snapshot, moment, { lastPass, again, cause })) {
    const { start, end } = stretch;
    const walk = new Walk(await openingOf(pass, stretch), stretch, watches);
    for await (const fills of streamFills(snapshot, start, end)) for (const fill of fills) walk.take(fill);
    walk.begin();
    if (!end || !stretch.endsSession) continue;
    for (const watch of watches.values()) watch.endSession(end, { ...cause, type: 'SESSION' });
  }
  return new Map([...watches].map(([participant, { excesses }]) => [participant, excesses]));
}

interface Followed {
  readonly margin: RunningMargin;
  test(at: Date, cause: Cause): void;
}

/** Takes the participants that have capital through one stretch. Only net positions bear on the net margin. */
class Walk {
  private readonly held = new Map<string, Holding>();
  private readonly followed = new Map<string, Followed>();
  private hasBegun = false;

  constructor(
    private readonly opening: Opening,
    private readonly stretch: Stretch,
    watches: Map<string, ExcessWatch>,
  ) {
    const { moment, still, held } = opening;
    for (const participant of moment.records.ledger.participants) {
      const margin = still.open(participant).runningNet();
      const usageOf = nightTestOf(moment, participant);
      const watch = entryOf(watches, participant, () => new ExcessWatch());
      const test = (at: Date, cause: Cause): void => watch.see({ at, cause, usage: usageOf(margin.total()) });
      this.followed.set(participant, { margin, test });
    }
    for (const position of held) this.hold(position);
  }

  /** Tests the book as the stretch found it, unless that is done. */
  begin(): void {
    if (!this.hasBegun)
      for (const followed of this.followed.values()) followed.test(this.stretch.start, this.stretch.cause);
    this.hasBegun = true;
  }

  take({ id, account, series, side, quantity, at, by }: TimedFill): void {
    if (this.opening.moment.reference.regime.profile(series).expired) return;
    // One that was dated ahead may have been in the book since before the stretch.
    if (at >= this.stretch.start) this.begin();
    const before = this.held.get(positionKey({ account, series })) ?? FLAT;
    const followed = this.hold({ account, series, ...applyTrade(before, { side, quantity, effect: 'CLOSE' }, false) });
    if (this.hasBegun) followed?.test(at, { type: 'FILL', reference: id, by });
  }

  private hold(position: Position): Followed | undefined {
    const { structure, defaultParticipant } = this.opening.clearing;
    const { series, long, short } = position;
    const account = structure.account(position.account);
    const before = this.held.get(positionKey(position)) ?? FLAT;
    this.held.set(positionKey(position), position);
    const followed = this.followed.get(account.participant ?? defaultParticipant);
    followed?.margin.move(netPoolOf(account), { series, long: long - before.long, short: short - before.short });
    return followed;
  }
}
