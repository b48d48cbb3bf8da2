import type { ReactNode } from 'react';
import { graphql } from '../api/graphql';
import { figure, NO_FIGURE } from '../format/decimal';
import { time } from '../format/time';
import { Badge, Readings, Status, Tag } from '../kit/badges';
import { Panel } from '../kit/panel';
import { Paged, Table } from '../kit/table';

const Volatility = graphql(`
  query Volatility($after: String) {
    volatilityStates(first: 50, after: $after) {
      nodes {
        series {
          name
        }
        status
        feedIsStale
        triggers
        lastTrade {
          at
          price
        }
        band {
          lower
          reference
          upper
        }
        nightBand {
          lower
          upper
        }
        coolingOff {
          end
          source
        }
        readings {
          confidence
          source
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export function Market(): ReactNode {
  return (
    <>
      <h1>Market</h1>
      <Panel title="Volatility control" tools="Worked out from the trades posted to this service">
        <Paged query={Volatility} variables={{}} page={(data) => data.volatilityStates}>
          {(states) => (
            <>
              <Table
                rows={states}
                empty="Volatility control covers no contract today."
                columns={[
                  {
                    heading: 'State',
                    cell: ({ status, feedIsStale }) => (
                      <>
                        {feedIsStale && status === 'MONITORING' ? (
                          <Badge tone="unknown">Not known</Badge>
                        ) : (
                          <Status of={status} />
                        )}{' '}
                        {feedIsStale && <Tag>Stale feed</Tag>}
                      </>
                    ),
                  },
                  { heading: 'Contract', cell: ({ series }) => series.name },
                  { heading: 'Last trade', as: 'figure', cell: ({ lastTrade }) => figure(lastTrade?.price) },
                  { heading: 'At', cell: ({ lastTrade }) => (lastTrade ? time(lastTrade.at) : NO_FIGURE) },
                  { heading: 'Lower', as: 'figure', cell: ({ band }) => figure(band?.lower) },
                  { heading: 'Reference', as: 'figure', cell: ({ band }) => figure(band?.reference) },
                  { heading: 'Upper', as: 'figure', cell: ({ band }) => figure(band?.upper) },
                  {
                    heading: 'T+1 band',
                    as: 'figure',
                    cell: ({ nightBand: band }) =>
                      band ? `${figure(band.lower)} to ${figure(band.upper)}` : NO_FIGURE,
                  },
                  { heading: 'Triggers', as: 'figure', cell: ({ triggers }) => triggers },
                  {
                    heading: 'Cooling-off ends',
                    cell: ({ coolingOff: off }) =>
                      off ? (
                        <>
                          {time(off.end)} {off.source === 'INFERRED' && <Tag>Inferred</Tag>}
                        </>
                      ) : (
                        NO_FIGURE
                      ),
                  },
                ]}
              />
              <Readings of={states.flatMap(({ readings }) => readings)} />
            </>
          )}
        </Paged>
      </Panel>
    </>
  );
}
