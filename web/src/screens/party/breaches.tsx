import type { ReactNode } from 'react';
import { OPERATOR } from '../../api/access';
import { mutate } from '../../api/client';
import { graphql } from '../../api/graphql';
import { figure } from '../../format/decimal';
import { instant } from '../../format/time';
import { words } from '../../format/words';
import { Badge } from '../../kit/badges';
import { Prompt } from '../../kit/forms';
import { Panel } from '../../kit/panel';
import { PagedTable } from '../../kit/table';
import { LineLink } from '../../kit/usage';
import { useMay } from '../../shell/context';

const PartyBreaches = graphql(`
  query PartyBreaches($party: String!, $after: String) {
    breaches(party: $party, first: 5, after: $after) {
      upToDate
      nodes {
        id
        party {
          code
        }
        family {
          code
        }
        kind
        basis
        bucket
        openedAt
        closedAt
        peak
        cause {
          type
        }
        acknowledgedAt
        acknowledgedBy
        note
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const Acknowledge = graphql(`
  mutation Acknowledge($id: ID!, $note: String!) {
    payload: breachAcknowledge(id: $id, note: $note) {
      errors {
        message
      }
    }
  }
`);

/** The capital monitor raises none for a party that clears nothing, so its lag then does not matter. */
export function Breaches({ party, clears }: { party: string; clears: boolean }): ReactNode {
  const mayAcknowledge = useMay()(OPERATOR);
  return (
    <Panel title="Breaches">
      <PagedTable
        query={PartyBreaches}
        variables={{ party }}
        page={({ breaches }) => ({ ...breaches, upToDate: breaches.upToDate || !clears })}
        keyOf={({ id }) => id}
        empty="No breach has been opened for it."
        columns={[
          {
            heading: 'State',
            cell: ({ closedAt }) =>
              closedAt ? (
                <>
                  <Badge tone="plain">Closed</Badge>
                  <small>{instant(closedAt)}</small>
                </>
              ) : (
                <Badge tone="bad">Open</Badge>
              ),
          },
          { heading: 'Measure', cell: (breach) => <LineLink of={breach} /> },
          { heading: 'Opened', cell: ({ openedAt }) => instant(openedAt) },
          { heading: 'Cause', cell: ({ cause }) => words(cause.type) },
          { heading: 'Peak', as: 'figure', cell: ({ peak }) => figure(peak) },
          {
            heading: 'Acknowledged',
            as: 'prose',
            cell: ({ id, acknowledgedAt, acknowledgedBy, note }) => {
              if (acknowledgedAt)
                return (
                  <>
                    {note}
                    <small>
                      {acknowledgedBy}, {instant(acknowledgedAt)}
                    </small>
                  </>
                );
              if (!mayAcknowledge) return 'Not yet';
              return <Prompt verb="Acknowledge" asks="Note" act={(text) => mutate(Acknowledge, { id, note: text })} />;
            },
          },
        ]}
      />
    </Panel>
  );
}
