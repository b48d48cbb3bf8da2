import { Scope, type Actor } from '../../domain/access';
import { marginsAlone, TREATMENTS, type ParticipantMargin, type Treatment } from '../../domain/capital/pooling';
import type { Margin } from '../../domain/margin/components';
import { netMargin } from '../../domain/margin/pools';
import type { Position } from '../../domain/positions';
import type { Transaction } from '../../store/database';
import type { RemedialCaseRow } from '../../store/entities/capital';
import { readFollowedPage, readParticipantsWithPositions, type FollowedAccount } from '../../store/margin/accounts';
import { readParticipantMargins } from '../../store/margin/participants';
import { readPositions } from '../../store/positions';
import type { App } from '../app';
import { viewOf } from '../book/book';
import { mapPage, readPage, type Order, type Page, type PageRequest } from '../paging';
import { requireSelection } from '../selection';
import { booksWith, readBacklog, type Backlog } from './backlog';
import { clearingOf, readMoment, type Moment } from './records';
import { spellsAt } from './review';
import { participantsOf, readOpenCases, standingOf, type Standing } from './standing';

export interface ParticipantView extends Standing, Pick<Backlog, 'upToDate' | 'workedOutAt'> {
  readonly openCase: RemedialCaseRow | null;
  readonly moment: Moment;
}

/** Shows participants as they now stand, though the monitor is behind. What it cannot bring up to date is unknown. */
export class Viewer {
  private constructor(
    private readonly app: App,
    private readonly snapshot: Transaction,
    private readonly moment: Moment,
    readonly backlog: Backlog,
    private readonly cases: ReadonlyMap<string, RemedialCaseRow>,
  ) {}

  static async open(app: App, snapshot: Transaction, moment: Moment): Promise<Viewer> {
    return new Viewer(app, snapshot, moment, await readBacklog(snapshot, moment), await readOpenCases(snapshot));
  }

  /** Null if they are not known. `change` gives the positions to count in place of those that `accounts` hold. */
  async estimates(
    accounts: readonly string[] = [],
    change = (held: Position[]): Position[] => held,
  ): Promise<Map<string, ParticipantMargin> | null> {
    const { app, snapshot, moment, backlog } = this;
    const all = [...new Set([...(backlog.accounts ?? []), ...accounts])];
    const positions = all.length > 0 ? change(await readPositions(snapshot, { accounts: all })) : [];
    if (!backlog.accounts) return null;
    const kept = await readParticipantMargins(snapshot);
    if (all.length === 0) return kept;
    return new Map([...kept, ...(await booksWith(app, snapshot, moment, all, positions)).margins()]);
  }

  view(code: string, estimates: ReadonlyMap<string, ParticipantMargin> | null, moment = this.moment): ParticipantView {
    const { upToDate, workedOutAt, awaitsReview, awaitsClose } = this.backlog;
    const openCase = this.cases.get(code) ?? null;
    const over = awaitsReview ? (spellsAt(this.moment, code).find(({ curedOn }) => !curedOn)?.close ?? null) : openCase;
    const estimate = estimates ? (estimates.get(code) ?? null) : 'UNWORKED';
    const standing = standingOf(moment, code, estimate, { over, arePending: awaitsClose });
    return { ...standing, openCase, upToDate, workedOutAt, moment };
  }
}

export interface Participants extends Pick<Backlog, 'upToDate'> {
  /** By code. */
  readonly views: ParticipantView[];
}

export function readParticipants(app: App, actor: Actor): Promise<Participants> {
  return readMoment(app, async (snapshot, moment) => {
    const viewer = await Viewer.open(app, snapshot, moment);
    const estimates = await viewer.estimates();
    const { defaultParticipant } = moment.records.settings;
    const unworked = estimates ? [] : await readParticipantsWithPositions(snapshot, defaultParticipant);
    const scope = Scope.of(actor, moment.reference.structure);
    const codes = participantsOf(moment, estimates ?? new Map(), unworked).filter((code) => scope.seesParty(code));
    return { upToDate: viewer.backlog.upToDate, views: codes.map((code) => viewer.view(code, estimates)) };
  });
}

/** One account's part in its participant's margins. */
export interface AccountMargin {
  readonly account: string;
  readonly grossTreatment: Treatment;
  readonly netTreatment: Treatment;
  readonly gross: Margin | null;
  readonly net: Margin | null;
  readonly alone: Margin;
}

const LARGEST_FIRST: Order<FollowedAccount> = {
  shape: ['integer', 'text'],
  valuesOf: ({ size, account }) => [size, account],
};

export function listAccountMargins(
  app: App,
  actor: Actor,
  participant: string,
  request: PageRequest & { readonly account?: string | null },
): Promise<Page<AccountMargin>> {
  return readMoment(app, async (snapshot, moment) => {
    const view = viewOf(moment.reference, actor);
    await requireSelection(snapshot, view, { account: request.account });
    const accounts = request.account == null ? view.scope.accountsOf() : [request.account];
    const page = await readPage<FollowedAccount>(request, LARGEST_FIRST, (after, limit) =>
      readFollowedPage(snapshot, { participant, accounts }, after, limit),
    );
    const { model } = await clearingOf(app, snapshot, moment);
    return mapPage(page, (followed) => ({
      account: followed.account,
      grossTreatment: TREATMENTS[followed.kind].gross,
      netTreatment: TREATMENTS[followed.kind].net,
      ...marginsAlone(followed, model),
      alone: netMargin(followed.held, model),
    }));
  });
}
