import { useState, type ReactNode } from 'react';
import { BOOK_OPERATOR } from '../../api/access';
import { mutate } from '../../api/client';
import { graphql } from '../../api/graphql';
import { figure } from '../../format/decimal';
import { date } from '../../format/time';
import { words } from '../../format/words';
import { Badge, Status } from '../../kit/badges';
import { ActionButton, Prompt } from '../../kit/forms';
import { Panel } from '../../kit/panel';
import { PagedTable } from '../../kit/table';
import { useDesk, useMay } from '../../shell/context';
import { enqueue, JobPanel } from '../jobs/job';
import { Announcement } from './announcement';

const ActionList = graphql(`
  query ActionList($after: String) {
    corporateActions(first: 15, after: $after) {
      nodes {
        id
        stockCode
        exDate
        state
        ratio
        problem
        roots {
          from
          to
        }
        event {
          bonusIssue {
            __typename
          }
          bonusWarrants {
            __typename
          }
          merger {
            __typename
          }
          ordinaryDividend {
            __typename
          }
          rightsIssue {
            __typename
          }
          specialDividend {
            __typename
          }
          spinOff {
            __typename
          }
          split {
            __typename
          }
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const Withdraw = graphql(`
  mutation Withdraw($id: ID!) {
    payload: corporateActionWithdraw(id: $id) {
      errors {
        message
      }
    }
  }
`);

export function Actions(): ReactNode {
  const mayRun = useMay()(BOOK_OPERATOR);
  const today = useDesk().clock.businessDate;
  const [jobId, setJobId] = useState<string>();
  const run = (action: string, dryRun: boolean) => () =>
    enqueue('CORPORATE_ACTION', { parameters: { action }, dryRun }).then(setJobId);
  return (
    <>
      <h1>Corporate actions</h1>
      <Panel title="Announced" tools="Each runs by itself on its ex-date, and cannot be run before">
        <PagedTable
          query={ActionList}
          variables={{}}
          page={(data) => data.corporateActions}
          keyOf={({ id }) => id}
          empty="No corporate action has been announced."
          columns={[
            {
              heading: 'State',
              // A confined key is not told the problem.
              cell: ({ state, problem, exDate }) =>
                problem || (state === 'ANNOUNCED' && exDate <= today) ? (
                  <Badge tone="bad">Not applied</Badge>
                ) : (
                  <Status of={state} />
                ),
            },
            { heading: 'Stock', cell: ({ stockCode }) => stockCode },
            {
              heading: 'Event',
              cell: ({ event }) => words(Object.entries(event).find(([, terms]) => terms)?.[0] ?? 'publishedRatio'),
            },
            { heading: 'Ex-date', cell: ({ exDate }) => date(exDate) },
            { heading: 'Ratio', as: 'figure', cell: ({ ratio }) => figure(ratio) },
            {
              heading: 'Roots',
              as: 'prose',
              cell: ({ roots, problem }) => problem ?? roots.map(({ from, to }) => `${from} → ${to}`).join(', '),
            },
            mayRun && {
              heading: 'Action',
              cell: ({ id, state, exDate }) =>
                (state === 'ANNOUNCED' || state === 'AWAITING_RATIO') && (
                  <>
                    <ActionButton act={run(id, true)}>Preview</ActionButton>{' '}
                    {exDate <= today && <ActionButton act={run(id, false)}>Run</ActionButton>}{' '}
                    {state === 'ANNOUNCED' && <Prompt verb="Withdraw" act={() => mutate(Withdraw, { id })} />}
                  </>
                ),
            },
          ]}
        />
      </Panel>
      {jobId && <JobPanel id={jobId} title="Result" />}
      {mayRun && <Announcement />}
    </>
  );
}
