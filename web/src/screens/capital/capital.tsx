import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql';
import { money, NO_FIGURE } from '../../format/decimal';
import { date, instant } from '../../format/time';
import { Status, Tag } from '../../kit/badges';
import { Panel } from '../../kit/panel';
import { Paged, PagedTable } from '../../kit/table';
import { href } from '../../shell/route';
import { CapitalFields, CapitalTable } from './usages';

const Participants = graphql(
  `
    query Participants($after: String) {
      participants(first: 20, after: $after) {
        nodes {
          ...CapitalFields
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  `,
  [CapitalFields],
);

const Cases = graphql(`
  query Cases($participant: String, $after: String) {
    remedialCases(participant: $participant, first: 10, after: $after) {
      upToDate
      nodes {
        id
        party {
          code
        }
        state
        foundOn
        deadline
        deadlineProblem
        additionalMargin
        capitalToCure
        provisional
        summary
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export function Capital(): ReactNode {
  return (
    <>
      <h1>Capital</h1>
      <Panel
        title="Capital-based limits"
        tools="Margins are estimates, in HKD. Pages go by code, so a later one may be worse."
      >
        <Paged query={Participants} variables={{}} page={(data) => data.participants}>
          {(participants) => <CapitalTable participants={participants} />}
        </Paged>
      </Panel>
      <RemedialCases />
    </>
  );
}

export function RemedialCases({ participant }: { participant?: string }): ReactNode {
  return (
    <Panel title="Remedial cases">
      <PagedTable
        query={Cases}
        variables={{ participant }}
        page={(data) => data.remedialCases}
        empty="None. A case opens when a day close finds a margin above its limit."
        columns={[
          { heading: 'State', cell: ({ state }) => <Status of={state} /> },
          !participant && {
            heading: 'Participant',
            cell: ({ party }) => <a href={href('capital', party.code)}>{party.code}</a>,
          },
          { heading: 'Found', cell: ({ foundOn }) => date(foundOn) },
          { heading: 'Deadline', cell: ({ deadline }) => (deadline ? instant(deadline) : NO_FIGURE) },
          { heading: 'Additional margin', as: 'figure', cell: ({ additionalMargin }) => money(additionalMargin) },
          { heading: 'Capital to cure', as: 'figure', cell: ({ capitalToCure }) => money(capitalToCure) },
          {
            heading: 'Summary',
            as: 'prose',
            cell: (each) => (
              <>
                {each.summary} {each.deadlineProblem} {each.provisional && <Tag>Provisional</Tag>}
              </>
            ),
          },
        ]}
      />
    </Panel>
  );
}
