import type { ReactNode } from 'react';
import { graphql, type Enum, type ResultOf } from '../../api/graphql';
import { money, shareOf } from '../../format/decimal';
import { Badge, Status, Tag } from '../../kit/badges';
import { Table } from '../../kit/table';
import { LineLink, UsageBar } from '../../kit/usage';
import { href } from '../../shell/route';

const RANKS: Record<Enum<'LimitStatus'>, number> = { BREACH: 0, UNKNOWN: 1, AT_LIMIT: 2, WARNING: 3, WITHIN: 4 };

export const CapitalFields = graphql(`
  fragment CapitalFields on Participant {
    party {
      code
    }
    upToDate
    workedOutAt
    riskParametersAreStale
    usages {
      kind
      status
      applies
      exposure
      closingExposure
      limit
      headroom
    }
  }
`);

type Participant = ResultOf<typeof CapitalFields>;

/** A firm that has loaded neither capital nor risk parameters does not use these limits. One that has may await a first pass. */
export function isWatched({ workedOutAt, upToDate }: Participant): boolean {
  return workedOutAt !== null || !upToDate;
}

function whyNoRows(watched: readonly Participant[]): string {
  if (watched.length === 0)
    return 'Not checked. These limits need a clearing participant in sight of this key, its capital, and a risk parameter file.';
  return watched.some(({ riskParametersAreStale }) => riskParametersAreStale)
    ? 'None is near its limit, but the risk parameters are stale. Upload a newer file.'
    : 'No capital-based limit needs attention.';
}

export function CapitalTable({
  participants,
  onlyTrouble,
}: {
  participants: readonly Participant[];
  onlyTrouble?: boolean;
}): ReactNode {
  const watched = participants.filter(isWatched);
  const rows = watched
    .flatMap(({ usages, ...participant }) => usages.map((usage) => ({ ...participant, ...usage, family: null })))
    .filter(({ status }) => !onlyTrouble || status !== 'WITHIN')
    .sort((a, b) => RANKS[a.status] - RANKS[b.status]);
  return (
    <Table
      rows={rows}
      keyOf={({ party, kind }) => `${party.code} ${kind}`}
      empty={whyNoRows(watched)}
      columns={[
        {
          heading: 'Status',
          cell: ({ status, applies }) => (applies ? <Status of={status} /> : <Badge tone="plain">T+1 only</Badge>),
        },
        { heading: 'Participant', cell: ({ party }) => <a href={href('capital', party.code)}>{party.code}</a> },
        {
          heading: 'Measure',
          as: 'prose',
          cell: (row) => (
            <>
              <LineLink of={row} /> {!row.upToDate && <Tag>Being worked out</Tag>}
              {row.riskParametersAreStale && <Tag>Stale risk parameters</Tag>}
              {row.closingExposure !== null && row.closingExposure !== row.exposure && (
                <Tag>{money(row.closingExposure)} at the close</Tag>
              )}
            </>
          ),
        },
        {
          heading: 'Used',
          cell: ({ exposure, limit, status, applies }) => (
            <UsageBar share={shareOf(exposure, limit)} status={applies ? status : null} />
          ),
        },
        { heading: 'Est. margin', as: 'figure', cell: ({ exposure }) => money(exposure) },
        { heading: 'Limit', as: 'figure', cell: ({ limit }) => money(limit) },
        { heading: 'Headroom', as: 'figure', cell: ({ headroom }) => <b>{money(headroom)}</b> },
      ]}
    />
  );
}
