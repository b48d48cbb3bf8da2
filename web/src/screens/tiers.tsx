import { useState, type ReactNode } from 'react';
import { BOOK_OPERATOR } from '../api/access';
import { mutate } from '../api/client';
import { graphql } from '../api/graphql';
import { useAction } from '../api/hooks';
import { figure } from '../format/decimal';
import { date, instant } from '../format/time';
import { words } from '../format/words';
import { Badge, Readings } from '../kit/badges';
import { Field, Form, Prompt, type Entries } from '../kit/forms';
import { Caution, Empty, Facts, Failure, Panel } from '../kit/panel';
import { Paged, PagedTable } from '../kit/table';
import { LineLink, PARTY_COLUMN } from '../kit/usage';
import { useMay } from '../shell/context';
import { enqueue, JobPanel } from './jobs/job';

const Reviews = graphql(`
  query Reviews($after: String) {
    tierReviews(first: 1, after: $after) {
      nodes {
        id
        year
        effectiveFrom
        recordedAt
        recordedBy
        adoptedAt
        adoptedBy
        skipped: classes(hasProblem: true, first: 1) {
          nodes {
            problem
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

const ReviewedClasses = graphql(`
  query ReviewedClasses($id: ID!, $change: [TierChange!], $after: String) {
    tierReview(id: $id) {
      classes(change: $change, first: 20, after: $after) {
        nodes {
          family {
            code
            name
          }
          change
          oldLimit
          newLimit
          publishedLimit
          problem
          result {
            contractEquivalent
            tiersReading {
              confidence
              source
            }
            steps {
              arithmetic
              confidence
              source
            }
          }
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  }
`);

const Excesses = graphql(`
  query Excesses($id: ID!, $after: String) {
    tierReview(id: $id) {
      excesses(first: 20, after: $after) {
        nodes {
          party {
            code
          }
          family {
            code
          }
          kind
          bucket
          exposure
          limit
          excess
          lastingExcess
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  }
`);

const Adopt = graphql(`
  mutation Adopt($id: ID!) {
    payload: tierReviewAdopt(id: $id) {
      errors {
        message
      }
    }
  }
`);

export function Tiers(): ReactNode {
  const mayRun = useMay()(BOOK_OPERATOR);
  return (
    <>
      <h1>Tier review</h1>
      {mayRun && <NewReview />}
      <Paged query={Reviews} variables={{}} page={(data) => data.tierReviews}>
        {([review]) =>
          !review ? (
            <Empty>No review has been run. It needs stock classes and a turnover file.</Empty>
          ) : (
            <>
              <Panel title={`Review of ${review.year}`}>
                <Facts
                  of={{
                    'Limits apply from': date(review.effectiveFrom),
                    Run: `${review.recordedBy}, ${instant(review.recordedAt)}`,
                    Adopted: review.adoptedAt ? (
                      `${review.adoptedBy}, ${instant(review.adoptedAt)}`
                    ) : mayRun ? (
                      <Prompt key={review.id} verb="Adopt these limits" act={() => mutate(Adopt, { id: review.id })} />
                    ) : (
                      'Not yet'
                    ),
                  }}
                />
              </Panel>
              <Classes id={review.id} />
              <OverTheLimit id={review.id} hasSkipped={review.skipped.nodes.length > 0} />
            </>
          )
        }
      </Paged>
    </>
  );
}

function NewReview(): ReactNode {
  const run = useAction(({ year, dryRun }: Entries) =>
    enqueue('TIER_REVIEW', { parameters: year ? { year: Number(year) } : {}, dryRun: dryRun !== undefined }),
  );
  return (
    <>
      <Panel title="New review" tools="A review changes no limit until it is adopted">
        <Form onSubmit={(entries) => run.mutate(entries)}>
          <Field label="Year of the turnover (optional)" name="year" type="number" min={2000} max={2999} />
          <button className="primary" name="dryRun" value="true" disabled={run.isPending}>
            Preview
          </button>
          <button disabled={run.isPending}>Run</button>
        </Form>
        {run.error && <Failure>{run.error.message}</Failure>}
      </Panel>
      {run.data && <JobPanel id={run.data} title="Result" />}
    </>
  );
}

function Classes({ id }: { id: string }): ReactNode {
  const [onlyChanged, setOnlyChanged] = useState(false);
  return (
    <Panel
      title="Classes"
      tools={<Field label="Only changes" type="checkbox" onChange={({ target }) => setOnlyChanged(target.checked)} />}
    >
      <PagedTable
        query={ReviewedClasses}
        variables={{ id, change: onlyChanged ? ['LOWERED', 'RAISED'] : null }}
        page={(data) => data.tierReview?.classes}
        keyOf={({ family }) => family.code}
        empty="No class matches."
        columns={[
          {
            heading: 'Change',
            cell: ({ change, problem }) =>
              problem ? (
                <Badge tone="unknown">Skipped</Badge>
              ) : (
                <Badge tone={change === 'LOWERED' ? 'warn' : 'plain'}>{words(change)}</Badge>
              ),
          },
          {
            heading: 'Class',
            cell: ({ family }) => (
              <>
                {family.code} <span className="muted">{family.name}</span>
              </>
            ),
          },
          { heading: 'Old limit', as: 'figure', cell: ({ oldLimit }) => figure(oldLimit) },
          { heading: 'New limit', as: 'figure', cell: ({ newLimit }) => <b>{figure(newLimit)}</b> },
          { heading: 'Published', as: 'figure', cell: ({ publishedLimit }) => figure(publishedLimit) },
          {
            heading: 'Working',
            as: 'prose',
            cell: ({ problem, result }) => (
              <>
                {problem}
                {result && (
                  <details>
                    <summary>{figure(result.contractEquivalent)} contract equivalents</summary>
                    {result.steps.map(({ arithmetic }) => (
                      <p key={arithmetic}>{arithmetic}</p>
                    ))}
                    <Readings of={[...result.steps, result.tiersReading]} />
                  </details>
                )}
              </>
            ),
          },
        ]}
      />
    </Panel>
  );
}

function OverTheLimit({ id, hasSkipped }: { id: string; hasSkipped: boolean }): ReactNode {
  return (
    <Panel title="Over a lowered limit" tools="From the positions when the review ran">
      {hasSkipped && <Caution>The review skipped some classes, whose limits may yet be lowered.</Caution>}
      <PagedTable
        query={Excesses}
        variables={{ id }}
        page={(data) => data.tierReview?.excesses}
        empty="The review found no one over a lowered limit."
        columns={[
          PARTY_COLUMN,
          { heading: 'Measure', cell: (excess) => <LineLink of={{ ...excess, basis: 'REGULATORY' }} /> },
          { heading: 'Exposure', as: 'figure', cell: ({ exposure }) => figure(exposure) },
          { heading: 'New limit', as: 'figure', cell: ({ limit }) => figure(limit) },
          { heading: 'Excess', as: 'figure', cell: ({ excess }) => <b>{figure(excess)}</b> },
          { heading: 'Left after expiries', as: 'figure', cell: ({ lastingExcess }) => figure(lastingExcess) },
        ]}
      />
    </Panel>
  );
}
