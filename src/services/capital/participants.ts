import { Scope, type Actor } from '../../domain/access';
import { marginsAlone, TREATMENTS, type Treatment } from '../../domain/capital/pooling';
import type { Margin } from '../../domain/margin/components';
import { netMargin } from '../../domain/margin/pools';
import { readMonitorState } from '../../store/capital/state';
import { readFollowedPage, readParticipantsWithPositions, type FollowedAccount } from '../../store/margin/accounts';
import { hasMarks } from '../../store/margin/marks';
import type { Sql } from '../../store/sql';
import type { App } from '../app';
import { loadModel, pricingOn } from '../margin/models';
import { mapPage, readPage, type Order, type Page, type PageRequest } from '../paging';
import { dueCloses } from './closes';
import { basisOf, changedParts, repricesAll } from './monitor';
import { readMoment, type Moment } from './records';
import { readStandings, type Standing } from './standing';

/** How far the monitor has got. */
export interface Freshness {
  /** False while there is a change that it has yet to take up. */
  readonly upToDate: boolean;
  readonly workedOutAt: Date | null;
  /** False if the kept margins are of another risk file, rate, rule or day. */
  readonly isPriced: boolean;
}

export async function readFreshness(sql: Sql, moment: Moment): Promise<Freshness> {
  const { basis, passedAt } = await readMonitorState(sql);
  const changed = changedParts(basis, basisOf(moment));
  const isBehind = changed.length > 0 || (await hasMarks(sql)) || (await dueCloses(sql, moment)).length > 0;
  return { upToDate: !moment.records.state.since || !isBehind, workedOutAt: passedAt, isPriced: !repricesAll(changed) };
}

export interface ParticipantView extends Standing, Freshness {
  readonly moment: Moment;
}

/** By code. */
export function readParticipants(app: App, actor: Actor): Promise<ParticipantView[]> {
  return readMoment(app, async (snapshot, moment) => {
    const freshness = await readFreshness(snapshot, moment);
    const { defaultParticipant } = moment.records.settings;
    const standings = freshness.workedOutAt
      ? await readStandings(snapshot, moment, [])
      : await readStandings(
          snapshot,
          moment,
          await readParticipantsWithPositions(snapshot, defaultParticipant),
          'UNWORKED',
        );
    const scope = Scope.of(actor, moment.reference.structure);
    return standings
      .filter(({ participant }) => scope.seesParty(participant))
      .map((standing) => ({ ...standing, ...freshness, moment }));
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
  return readMoment(app, async (snapshot, { reference: { regime, structure }, records }) => {
    const scope = Scope.of(actor, structure);
    const accounts =
      request.account == null ? scope.accountsOf() : [request.account].filter((code) => scope.seesAccount(code));
    const page = await readPage<FollowedAccount>(request, LARGEST_FIRST, (after, limit) =>
      readFollowedPage(snapshot, { participant, accounts }, after, limit),
    );
    const model = await loadModel(app, snapshot, regime.rulebook, pricingOn(records, regime.date));
    return mapPage(page, (followed) => ({
      account: followed.account,
      grossTreatment: TREATMENTS[followed.kind].gross,
      netTreatment: TREATMENTS[followed.kind].net,
      ...marginsAlone(followed, model),
      alone: netMargin(followed.held, model),
    }));
  });
}
