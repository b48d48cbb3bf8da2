import { contributionOf, unconfirmedReadings, type Contribution } from '../../domain/limits/explanation';
import type { Usage } from '../../domain/limits/usage';
import { entryOf } from '../../domain/maps';
import type { Provenance } from '../../domain/rules/dated';
import type { SeriesKey } from '../../domain/series';
import { searchPositions } from '../../store/position-searches';
import type { App } from '../app';
import type { View } from '../book/book';
import { heldSeriesOf } from '../positions/listing';

export interface ContributionRequest {
  readonly usage: Usage;
  /** The account and series to start after. */
  readonly after: readonly string[];
  readonly limit: number;
}

/** One page of the positions behind each usage, from two queries however many usages there are. */
export async function readContributions(
  app: App,
  view: View,
  requests: readonly ContributionRequest[],
): Promise<Contribution[][]> {
  const seriesByLine = await heldSeriesByLine(
    app,
    view,
    requests.map(({ usage }) => usage),
  );
  const found = await searchPositions(
    app.db,
    requests.map(({ usage: { party, line }, after, limit }) => ({
      accounts: view.structure
        .accountsBeneath([party])
        .filter((account) => account >= (after[0] ?? ''))
        .sort(),
      series: seriesByLine.get(line.key) ?? [],
      after,
      limit,
    })),
  );
  return requests.map(({ usage }, index) =>
    (found[index] ?? []).flatMap((position) => contributionOf(position, usage.line, view.regime) ?? []),
  );
}

interface Candidate {
  readonly reading: Provenance;
  readonly series: SeriesKey[];
}

/** A reading belongs to series, so one position in any of them shows that a usage rests on it. */
export async function readReadings(app: App, view: View, usages: readonly Usage[]): Promise<Provenance[][]> {
  const { regime, structure } = view;
  const seriesByLine = await heldSeriesByLine(app, view, usages);
  const candidatesByLine = new Map<string, Candidate[]>();
  const candidatesOf = ({ line }: Usage): Candidate[] =>
    entryOf(candidatesByLine, line.key, () => {
      const bySource = new Map<string, Candidate>();
      for (const series of seriesByLine.get(line.key) ?? []) {
        const sample = contributionOf({ account: '', series, long: 1, short: 0 }, line, regime);
        for (const reading of unconfirmedReadings(sample ? [sample] : []))
          entryOf(bySource, reading.source, () => ({ reading, series: [] })).series.push(series);
      }
      return [...bySource.values()];
    });

  const searches = usages.flatMap((usage, index) => {
    const accounts = structure.accountsBeneath([usage.party]).sort();
    return candidatesOf(usage).map((candidate) => ({ ...candidate, index, accounts, after: [], limit: 1 }));
  });
  const found = await searchPositions(app.db, searches);
  const readings = usages.map((): Provenance[] => []);
  searches.forEach(({ index, reading }, search) => {
    if (found[search]?.length) readings[index]?.push(reading);
  });
  return readings;
}

async function heldSeriesByLine(
  { db }: App,
  { regime }: View,
  usages: readonly Usage[],
): Promise<Map<string, SeriesKey[]>> {
  const byLine = new Map<string, SeriesKey[]>();
  for (const series of await heldSeriesOf(db, regime, ...new Set(usages.map(({ line }) => line.family))))
    for (const { line } of regime.profile(series).terms) entryOf(byLine, line.key, () => []).push(series);
  return byLine;
}
