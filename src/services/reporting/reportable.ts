import { isFullyReportable } from '../../domain/limits/usage';
import { partyFamilyKey } from '../../domain/reporting/day-replay';
import { ReportingSheet, type ReportablePosition } from '../../domain/reporting/reportable';
import type { Transaction } from '../../store/database';
import { readFullReportingDays } from '../../store/full-reporting';
import { streamPositions } from '../../store/positions';
import { readPartiesWithUsage, readUsages } from '../../store/usages';
import { chunksOf } from '../../store/sql';
import type { App } from '../app';
import type { View } from '../book/book';
import type { Reference } from '../book/reference';
import { readPage, type Order, type Page, type PageRequest } from '../paging';
import { requireSelection } from '../selection';

const PARTIES_AT_A_TIME = 500;

const ORDER: Order<ReportablePosition> = {
  shape: ['text', 'text', 'text'],
  valuesOf: ({ party, family, bucket }) => [party, family, bucket],
};

/** What would be reported if the trading day ended now. */
export async function listReportable(
  app: App,
  view: View,
  request: { readonly party?: string | null; readonly family?: string | null } & PageRequest,
): Promise<Page<ReportablePosition>> {
  await requireSelection(app.db, view, request);
  const filter = {
    parties: view.scope.partiesOf(request.party),
    families: request.family == null ? null : [request.family],
  };
  return readPage(request, ORDER, ([lastParty = '', lastFamily = '', lastBucket = ''], limit) =>
    app.book.read(async (tx, reference) => {
      const candidates = (await readPartiesWithUsage(tx, filter)).filter((party) => party >= lastParty).sort();
      const isNext = ({ party, family, bucket }: ReportablePosition): boolean =>
        (request.family ?? family) === family &&
        (party > lastParty || family > lastFamily || (family === lastFamily && bucket > lastBucket));
      let found: ReportablePosition[] = [];
      for (const parties of chunksOf(candidates, PARTIES_AT_A_TIME)) {
        found = found.concat((await reportableOf(tx, reference, parties, app.clock.now())).filter(isNext));
        if (found.length >= limit) break;
      }
      return found;
    }),
  );
}

async function reportableOf(
  tx: Transaction,
  reference: Reference,
  parties: string[],
  now: Date,
): Promise<ReportablePosition[]> {
  const { regime, structure, schedule } = reference;
  const sheet = new ReportingSheet(reference, new Set(parties));
  for await (const positions of streamPositions(tx, { accounts: structure.accountsBeneath(parties) })) {
    for (const position of positions) sheet.add(position);
  }

  const { rulebook } = regime;
  const earlierToday = (await readFullReportingDays(tx, regime.date, parties)).filter(
    ({ tradingDay, family }) => tradingDay === rulebook.sessions.tradingDayOf(now, rulebook.sessionOf(family)),
  );
  const usages = await readUsages(tx, { parties, families: Object.keys(rulebook.data.families) });
  const caught = new Set([
    ...earlierToday.map(({ party, family }) => partyFamilyKey(party, family)),
    ...usages
      .filter((usage) => isFullyReportable(usage, schedule))
      .map(({ party, line }) => partyFamilyKey(party, line.family)),
  ]);
  return sheet.reportable((party, family) => caught.has(partyFamilyKey(party, family)));
}
