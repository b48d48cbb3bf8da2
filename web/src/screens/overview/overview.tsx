import { useState, type ReactNode } from 'react';
import { graphql, type Enum, type ResultOf } from '../../api/graphql';
import { useRead } from '../../api/hooks';
import { figure, NO_FIGURE } from '../../format/decimal';
import { lineKey } from '../../format/words';
import { Badge, Status } from '../../kit/badges';
import { Choice } from '../../kit/forms';
import { Failure, Loaded, Panel } from '../../kit/panel';
import { PagedTable } from '../../kit/table';
import { usageColumns, UsageFields } from '../../kit/usage';
import { useConnection } from '../../shell/context';
import { CapitalFields, CapitalTable, isWatched } from '../capital/usages';
import { Coming } from './coming';
import { Events } from './events';
import { verdictOf, type Counts, type Standing } from './verdict';

const TROUBLE: Enum<'LimitStatus'>[] = ['BREACH', 'UNKNOWN', 'AT_LIMIT', 'WARNING'];
const STATUSES: Enum<'LimitStatus'>[] = [...TROUBLE, 'WITHIN'];

const Summary = graphql(
  `
    query Summary {
      limitStatusCounts {
        status
        count
      }
      participants(first: 1000) {
        nodes {
          ...CapitalFields
        }
        pageInfo {
          hasNextPage
        }
      }
      staleUsageCount
      pendingExercises(first: 1) {
        nodes {
          quantity
        }
      }
      reports(state: [OVERDUE], first: 1) {
        nodes {
          id
        }
      }
      projectedBreaches(first: 1) {
        nodes {
          date
        }
      }
    }
  `,
  [CapitalFields],
);

const WorstUsages = graphql(
  `
    query WorstUsages($status: [LimitStatus!], $after: String) {
      limitUsages(status: $status, order: WORST_FIRST, first: 12, after: $after) {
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

function standingOf(summary: ResultOf<typeof Summary>): Standing {
  const participants = summary.participants.nodes.filter(isWatched);
  const counts: Counts = { BREACH: 0, UNKNOWN: 0, AT_LIMIT: 0, WARNING: 0, WITHIN: 0 };
  for (const { status, count } of summary.limitStatusCounts) counts[status] += count;
  for (const { status, applies } of participants.flatMap(({ usages }) => usages)) if (applies) counts[status] += 1;
  return {
    counts,
    hasOverdueReport: summary.reports.nodes.length > 0,
    hasProjectedBreach: summary.projectedBreaches.nodes.length > 0,
    hasUnreadParticipants: summary.participants.pageInfo.hasNextPage,
    marginIsBehind: participants.some(({ upToDate }) => !upToDate),
    staleUsages: summary.staleUsageCount,
    riskParametersAreStale: participants.some(({ riskParametersAreStale }) => riskParametersAreStale),
    awaitsExercise: summary.pendingExercises.nodes.length > 0,
  };
}

export function Overview(): ReactNode {
  const summary = useRead(Summary, {});
  const connection = useConnection();
  const standing = summary.data && standingOf(summary.data);
  const { tone, text, caveats = [] } = verdictOf(standing, connection, summary.isError);
  const counts = connection === 'live' && !summary.isError ? standing?.counts : undefined;
  return (
    <>
      <section className={`verdict ${tone}`} aria-label="Standing">
        <div>
          <h1 aria-live="polite">
            <Badge tone={tone}>{text}</Badge>
          </h1>
          {caveats.length > 0 && <p>Also, {caveats.join('; ')}.</p>}
        </div>
        <dl>
          {STATUSES.map((status) => (
            <div key={status} className={counts?.[status] ? undefined : 'none'}>
              <dt>
                <Status of={status} />
              </dt>
              <dd>{counts ? figure(counts[status]) : NO_FIGURE}</dd>
            </div>
          ))}
        </dl>
      </section>
      {summary.error && connection !== 'lost' && <Failure>{summary.error.message}</Failure>}
      <div className="columns overview">
        <div>
          <PositionLimits restOnStale={(standing?.staleUsages ?? 0) > 0} />
          <Panel title="Capital-based limits" tools="Margins are estimates, in HKD">
            <Loaded read={summary}>
              {({ participants }) => <CapitalTable participants={participants.nodes} onlyTrouble />}
            </Loaded>
          </Panel>
        </div>
        <div className="side">
          <Coming />
        </div>
        <Events />
      </div>
    </>
  );
}

function PositionLimits({ restOnStale }: { restOnStale: boolean }): ReactNode {
  const calm = restOnStale
    ? 'None is near its limit, but some rest on stale deltas. Upload newer ones, or show all to see which.'
    : 'No position limit needs attention. Show all to see the most used.';
  const [shown, setShown] = useState<Enum<'LimitStatus'> | 'ALL' | ''>('');
  return (
    <Panel
      title="Position limits"
      tools={<Choice label="Show" options={['', 'ALL', ...STATUSES]} blank="Needing attention" onChange={setShown} />}
    >
      <PagedTable
        query={WorstUsages}
        variables={{ status: shown === 'ALL' ? null : shown ? [shown] : TROUBLE }}
        page={(data) => data.limitUsages}
        keyOf={(usage) => `${usage.party.code} ${lineKey(usage)}`}
        columns={usageColumns({ withParty: true })}
        empty={shown ? 'No position limit matches.' : calm}
      />
    </Panel>
  );
}
