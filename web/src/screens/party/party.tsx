import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql';
import { useRead } from '../../api/hooks';
import { figure, NO_FIGURE } from '../../format/decimal';
import { date } from '../../format/time';
import { lineKey } from '../../format/words';
import { Tag } from '../../kit/badges';
import { Failure, Loaded, Panel } from '../../kit/panel';
import { PagedTable } from '../../kit/table';
import { usageColumns, UsageFields } from '../../kit/usage';
import { CapitalFields, CapitalTable, isWatched } from '../capital/usages';
import { Accounts } from '../parties';
import { Breaches } from './breaches';
import { Explanation, type ChosenLine } from './explanation';
import { Timeline } from './timeline';
import { ControlTree } from './tree';

const Party = graphql(
  `
    query Party($code: String!) {
      party(code: $code) {
        code
        name
        unassigned
      }
      limitUsages(party: $code, order: WORST_FIRST, first: 1) {
        nodes {
          family {
            code
          }
          kind
          basis
          bucket
        }
      }
      participant(code: $code) {
        ...CapitalFields
      }
    }
  `,
  [CapitalFields],
);

const PartyUsages = graphql(
  `
    query PartyUsages($party: String!, $after: String) {
      limitUsages(party: $party, order: WORST_FIRST, first: 10, after: $after) {
        nodes {
          ...UsageFields
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  `,
  [UsageFields],
);

const Positions = graphql(`
  query Positions($party: String!, $after: String) {
    positions(party: $party, first: 15, after: $after) {
      nodes {
        account {
          code
        }
        series {
          name
          expiry
          expiryIsProvisional
        }
        long
        short
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

/** With no limit chosen, the worst is explained. */
export function PartyScreen({ code, chosen }: { code: string; chosen?: ChosenLine }): ReactNode {
  return (
    <Loaded read={useRead(Party, { code })}>
      {({
        party,
        participant,
        limitUsages: {
          nodes: [worst],
        },
      }) => {
        if (!party)
          return <Failure>No party in sight of this key has the code {code}. Search for it under Parties.</Failure>;
        const clears = participant !== null && isWatched(participant);
        const shown = chosen ?? (worst && { family: worst.family.code, line: lineKey(worst) });
        return (
          <>
            <h1>
              {party.code} {party.name !== party.code && <small>{party.name}</small>}{' '}
              {party.unassigned && <Tag>Not set up</Tag>}
            </h1>
            <div className="columns">
              <div>
                <Panel title="Limits" tools="Choose one for its chart and explanation">
                  <PagedTable
                    query={PartyUsages}
                    variables={{ party: party.code }}
                    page={(data) => data.limitUsages}
                    keyOf={lineKey}
                    isChosen={(usage) => lineKey(usage) === shown?.line}
                    columns={usageColumns({ withParty: false })}
                    empty="It has no positions under any position limit."
                  />
                </Panel>
                {clears && (
                  <Panel title="Capital-based limits" tools="Margins are estimates, in HKD">
                    <CapitalTable participants={[participant]} />
                  </Panel>
                )}
                <Breaches party={party.code} clears={clears} />
                {shown && <Timeline key={`chart ${shown.family}`} party={party.code} {...shown} />}
                {shown && <Explanation key={shown.line} party={party.code} {...shown} />}
                <PositionList party={party.code} />
              </div>
              <div>
                <ControlTree code={party.code} />
                <Accounts party={party.code} first={10} />
              </div>
            </div>
          </>
        );
      }}
    </Loaded>
  );
}

function PositionList({ party }: { party: string }): ReactNode {
  return (
    <Panel title="Positions">
      <PagedTable
        query={Positions}
        variables={{ party }}
        page={(data) => data.positions}
        empty="No open positions."
        columns={[
          { heading: 'Account', cell: ({ account }) => account.code },
          { heading: 'Series', cell: ({ series }) => series.name },
          {
            heading: 'Expiry',
            as: 'prose',
            cell: ({ series }) => (
              <>
                {series.expiry ? date(series.expiry) : NO_FIGURE} {series.expiryIsProvisional && <Tag>Provisional</Tag>}
              </>
            ),
          },
          { heading: 'Long', as: 'figure', cell: ({ long }) => figure(long) },
          { heading: 'Short', as: 'figure', cell: ({ short }) => figure(short) },
        ]}
      />
    </Panel>
  );
}
