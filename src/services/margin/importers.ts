import { lastClosedDay } from '../../domain/capital/timing';
import { InputError } from '../../domain/errors';
import type { RiskParameters } from '../../domain/margin/parameters';
import { businessDateOf } from '../../domain/time';
import { readReportedMarginFile, type ReportedMargins } from '../../files/kinds/reported-margins';
import { readRiskParameters } from '../../files/risk-parameters/reader';
import type { Lined } from '../../files/table';
import { RiskFileRow } from '../../store/entities/margin';
import { addRiskFileBytes } from '../../store/margin/risk-files';
import { addEntries, noteInput } from '../capital/inputs';
import { byEdition, readSettings } from '../capital/records';
import type { Importer } from '../imports/importer';
import { WHOLE_BOOK_OPERATOR } from '../jobs/types';
import { findParties } from '../parties';

const riskParameterImporter: Importer<RiskParameters | null> = {
  access: { role: 'FEED', wholeBook: true },
  // The file gives its own date, and `date` must not let one from the future in.
  read: (source, context) => readRiskParameters(source, { ...context, date: businessDateOf(context.job.createdAt) }),
  async apply(desk, parameters, { source, problems, rulebook }) {
    if (!parameters) throw new InputError('The file could not be read.');
    const { tx, now, stamp } = desk;
    const { date, createdAt } = parameters;
    // Whatever it says of itself, a file that comes before its day's close cannot hold that day's settlement prices.
    const settled = parameters.settled && now >= rulebook.sessions.dayClose(rulebook.requireInHistory(date));
    const counts = { seriesCount: parameters.arrays.size, commodityCount: parameters.commodities.length };
    const earlier = await tx.em.find(RiskFileRow, { date: { $gte: date } });
    const file = tx.em.create(RiskFileRow, { name: source.name, date, settled, createdAt, ...counts, ...stamp });
    await tx.em.flush();
    await addRiskFileBytes(tx, file.id, source.bytes);
    await noteInput(desk);

    const newer = earlier.sort(byEdition).findLast((other) => byEdition(other, file) > 0);
    if (newer) {
      problems.notice(
        source.name,
        null,
        `It is kept, but the newer file ${newer.name} of ${newer.date} stays in force.`,
      );
    }
    return { riskParameterFileId: String(file.id), date, intraday: !settled, inForce: !newer, ...counts };
  },
};

const reportedMarginImporter: Importer<Lined<ReportedMargins>[]> = {
  access: WHOLE_BOOK_OPERATOR,
  read(source, context) {
    const { rulebook, job } = context;
    const latest = lastClosedDay(rulebook, job.createdAt);
    return readReportedMarginFile(source, { ...context, date: job.parameters.date ?? latest }, latest);
  },
  async apply(desk, rows, { source, problems }) {
    const named = rows.map(({ participant }) => participant);
    const known = new Set((await findParties(desk.tx, named)).map(({ code }) => code));
    known.add((await readSettings(desk.tx)).defaultParticipant);
    for (const { participant, line } of rows) {
      if (!known.has(participant))
        problems.error(source.name, line, `No party has the code ${participant}. Set it up first.`);
    }
    await addEntries(
      desk,
      rows.flatMap(({ participant, date: effectiveFrom, grossMargin, netMargin }) => [
        ...(grossMargin
          ? [{ kind: 'REPORTED_GROSS_MARGIN', value: grossMargin, participant, effectiveFrom } as const]
          : []),
        ...(netMargin ? [{ kind: 'REPORTED_NET_MARGIN', value: netMargin, participant, effectiveFrom } as const] : []),
      ]),
    );
    return { rows: rows.length };
  },
};

export const marginImporters: readonly (readonly [kind: string, Importer])[] = [
  ['risk-parameters', riskParameterImporter],
  ['reported-margins', reportedMarginImporter],
];
