import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql';
import { useRead } from '../../api/hooks';
import { figure } from '../../format/decimal';
import { date } from '../../format/time';
import { lineKey } from '../../format/words';
import { Readings, Tag } from '../../kit/badges';
import { Empty, Facts, Loaded, Panel } from '../../kit/panel';
import { PagedTable } from '../../kit/table';

export interface ChosenLine {
  readonly family: string;
  /** As `lineKey` gives it. */
  readonly line: string;
}

const Explained = graphql(`
  query Explained($party: String!, $family: String!) {
    limitUsages(party: $party, family: $family) {
      nodes {
        family {
          code
          name
        }
        kind
        basis
        bucket
        positionCount
        approval {
          reference
          effectiveUntil
        }
        explanation {
          rule
          arithmetic
          effectiveFrom
          confidence
          source
          readings {
            confidence
            source
          }
        }
      }
    }
  }
`);

const Contributions = graphql(`
  query Contributions($party: String!, $family: String!, $after: String) {
    limitUsages(party: $party, family: $family) {
      nodes {
        family {
          code
        }
        kind
        basis
        bucket
        explanation {
          contributions(first: 15, after: $after) {
            nodes {
              position {
                account {
                  code
                }
                series {
                  name
                }
              }
              arithmetic
              amount
              stale
              deltaDate
            }
            pageInfo {
              hasNextPage
              endCursor
            }
          }
        }
      }
    }
  }
`);

export function Explanation({ party, family, line }: ChosenLine & { party: string }): ReactNode {
  return (
    <Panel title="Explanation">
      <Loaded read={useRead(Explained, { party, family })}>
        {({ limitUsages }) => {
          const usage = limitUsages.nodes.find((each) => lineKey(each) === line);
          if (!usage) return <Empty>No position counts under this limit today.</Empty>;
          const { rule, arithmetic, effectiveFrom, confidence, source, readings } = usage.explanation;
          return (
            <>
              <p>{rule}</p>
              <p>
                <b>{arithmetic}</b>
              </p>
              <Facts
                of={{
                  Family: usage.family.name,
                  'Positions counted': figure(usage.positionCount),
                  'In force from': effectiveFrom && date(effectiveFrom),
                  Approval: usage.approval && `${usage.approval.reference}, to ${date(usage.approval.effectiveUntil)}`,
                  Source: !confidence && source,
                }}
              />
              <Readings of={[...(confidence && source ? [{ confidence, source }] : []), ...readings]} />
              <PagedTable
                query={Contributions}
                variables={{ party, family }}
                page={(data) =>
                  data.limitUsages.nodes.find((each) => lineKey(each) === line)?.explanation.contributions
                }
                columns={[
                  { heading: 'Account', cell: ({ position }) => position.account.code },
                  { heading: 'Series', cell: ({ position }) => position.series.name },
                  {
                    heading: 'Working',
                    as: 'prose',
                    cell: (each) => (
                      <>
                        {each.arithmetic}{' '}
                        {each.stale && <Tag>Stale delta{each.deltaDate && ` of ${date(each.deltaDate)}`}</Tag>}
                      </>
                    ),
                  },
                  { heading: 'Counts as', as: 'figure', cell: ({ amount }) => figure(amount) },
                ]}
              />
            </>
          );
        }}
      </Loaded>
    </Panel>
  );
}
