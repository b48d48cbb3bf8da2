import { useState, type ReactNode } from 'react';
import { graphql, type ResultOf } from '../../api/graphql';
import { useRead } from '../../api/hooks';
import { figure } from '../../format/decimal';
import { addDays, date } from '../../format/time';
import { lineKey, lineName } from '../../format/words';
import { Status } from '../../kit/badges';
import { Empty, Loaded, Panel } from '../../kit/panel';
import { Table } from '../../kit/table';
import { exposureText } from '../../kit/usage';
import { useDesk } from '../../shell/context';
import { Chart } from './chart';
import type { ChosenLine } from './explanation';

const PAST_DAYS = 30;
/** Past this, replaying the ledger for a chart takes seconds, so it waits to be asked for. */
const MANY_POSITIONS = 2000;

const Size = graphql(`
  query Size($party: String!, $family: String!) {
    limitUsages(party: $party, family: $family) {
      nodes {
        positionCount
      }
    }
  }
`);

const DayFields = graphql(`
  fragment DayFields on UsageDay {
    date
    worst {
      status
      exposure
      range {
        low
        high
      }
      limit
    }
  }
`);

const Days = graphql(
  `
    query Days($party: String!, $family: String!, $from: Date!) {
      limitHistories(party: $party, family: $family, from: $from) {
        nodes {
          family {
            code
          }
          kind
          basis
          bucket
          days {
            ...DayFields
          }
        }
      }
      limitProjections(party: $party, family: $family, days: 20) {
        nodes {
          family {
            code
          }
          kind
          basis
          bucket
          days {
            ...DayFields
          }
          breach {
            message
          }
        }
      }
    }
  `,
  [DayFields],
);

export type Day = ResultOf<typeof DayFields>['worst'] & { readonly date: string; readonly isProjected: boolean };

type Props = ChosenLine & { party: string };

export function Timeline({ party, family, line }: Props): ReactNode {
  const [isAsked, setAsked] = useState(false);
  return (
    <Panel title="Past and projected usage" tools="The worst of each day. Projected as if no one trades.">
      <Loaded read={useRead(Size, { party, family }, 'slow')}>
        {({ limitUsages }) => {
          const count = Math.max(0, ...limitUsages.nodes.map(({ positionCount }) => positionCount));
          if (count <= MANY_POSITIONS || isAsked) return <DayChart party={party} family={family} line={line} />;
          return (
            <p className="note">
              The chart replays {figure(count)} positions, which takes a while.{' '}
              <button onClick={() => setAsked(true)}>Draw it</button>
            </p>
          );
        }}
      </Loaded>
    </Panel>
  );
}

function DayChart({ party, family, line }: Props): ReactNode {
  const today = useDesk().clock.businessDate;
  const read = useRead(Days, { party, family, from: addDays(today, -PAST_DAYS) }, 'slow');
  return (
    <Loaded read={read}>
      {({ limitHistories, limitProjections }) => {
        const past = limitHistories.nodes.find((each) => lineKey(each) === line);
        const ahead = limitProjections.nodes.find((each) => lineKey(each) === line);
        const named = past ?? ahead;
        if (!named) return <Empty>Nothing has counted under this limit in {PAST_DAYS} days, or is projected to.</Empty>;
        const days: Day[] = [
          ...(past?.days ?? []).map((each) => ({ ...each.worst, date: each.date, isProjected: false })),
          ...(ahead?.days ?? []).map((each) => ({ ...each.worst, date: each.date, isProjected: true })),
        ];
        return (
          <>
            <Chart title={lineName(named)} days={days} today={today} />
            {ahead?.breach && <p>{ahead.breach.message}</p>}
            <details>
              <summary>The same as a table</summary>
              <Table
                rows={days}
                columns={[
                  { heading: 'Date', cell: (day) => `${date(day.date)}${day.isProjected ? ' (projected)' : ''}` },
                  { heading: 'Status', cell: ({ status }) => <Status of={status} /> },
                  { heading: 'Exposure', as: 'figure', cell: exposureText },
                  { heading: 'Limit', as: 'figure', cell: ({ limit }) => figure(limit) },
                ]}
              />
            </details>
          </>
        );
      }}
    </Loaded>
  );
}
