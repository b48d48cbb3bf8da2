import type { ReactNode } from 'react';
import { BOOK_OPERATOR } from '../../api/access';
import { graphql } from '../../api/graphql';
import { useRead } from '../../api/hooks';
import { figure, money } from '../../format/decimal';
import { date, day, fromToday, instant } from '../../format/time';
import { words } from '../../format/words';
import { Status, Tag } from '../../kit/badges';
import { ActionButton } from '../../kit/forms';
import { Empty, Loaded, Panel } from '../../kit/panel';
import { Paged } from '../../kit/table';
import { LineLink, PartyLink } from '../../kit/usage';
import { useDesk, useMay } from '../../shell/context';
import { href } from '../../shell/route';
import { ReportGaps } from '../closes';
import { enqueue } from '../jobs/job';

const SOONEST = 5;

const Projected = graphql(`
  query Projected($after: String) {
    projectedBreaches(first: 5, after: $after) {
      nodes {
        party {
          code
        }
        family {
          code
        }
        kind
        basis
        bucket
        date
        cause
        certain
        unwind
        unwindBy
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const LastProjection = graphql(`
  query LastProjection {
    lastProjection {
      asAt
      lastDate
    }
  }
`);

const ReportsToFile = graphql(`
  query ReportsToFile($state: ReportState!, $after: String) {
    reports(state: [$state], first: 4, after: $after) {
      nodes {
        id
        party {
          code
        }
        tradingDay
        state
        dueAt
        deadlineProblem
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const Approvals = graphql(`
  query Approvals {
    approvals(state: [IN_FORCE], first: 1000) {
      nodes {
        id
        party {
          code
        }
        family {
          code
        }
        limit
        effectiveUntil
      }
      pageInfo {
        hasNextPage
      }
    }
  }
`);

const OpenCases = graphql(`
  query OpenCases($after: String) {
    remedialCases(state: [OVERDUE, IMMEDIATE, IN_GRACE, EXTENDED], first: 5, after: $after) {
      upToDate
      nodes {
        id
        party {
          code
        }
        state
        deadlineOn
        deadlineProblem
        capitalToCure
        provisional
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export function Coming(): ReactNode {
  return (
    <>
      <ProjectedBreaches />
      <Panel title="Remedial deadlines">
        <RemedialDeadlines />
      </Panel>
      <Panel title="Reports to file" tools={<a href={href('reports')}>All reports</a>}>
        <Reports state="OVERDUE" />
        <Reports state="DUE" />
        <ReportGaps />
      </Panel>
      <Panel title="Approvals that end">
        <EndingApprovals />
      </Panel>
    </>
  );
}

function Entry({ on, children }: { on: string | null; children: ReactNode }): ReactNode {
  const { businessDate } = useDesk().clock;
  return (
    <div className="entry">
      <div>
        <b>{on ? day(on) : 'No date'}</b>
        <small>{on && fromToday(businessDate, on)}</small>
      </div>
      <div>{children}</div>
    </div>
  );
}

function ProjectedBreaches(): ReactNode {
  const last = useRead(LastProjection, {});
  const mayRun = useMay()(BOOK_OPERATOR);
  return (
    <Panel
      title="Projected breaches"
      tools={mayRun && <ActionButton act={() => enqueue('PROJECTION')}>Project now</ActionButton>}
    >
      <Loaded read={last}>
        {({ lastProjection: run }) =>
          run === null ? (
            <p className="note">Not known: no projection has run yet.</p>
          ) : (
            <>
              <Paged query={Projected} variables={{}} page={(data) => data.projectedBreaches}>
                {(breaches) =>
                  breaches.length === 0 ? (
                    <Empty>The last projection found none.</Empty>
                  ) : (
                    breaches.map((breach, index) => (
                      <Entry key={index} on={breach.date}>
                        <PartyLink code={breach.party.code} /> · <LineLink of={breach} />{' '}
                        {!breach.certain && <Tag>Depends on a missing delta</Tag>}
                        <small>
                          {words(breach.cause)}. Shed {figure(breach.unwind)} by {day(breach.unwindBy)}.
                        </small>
                      </Entry>
                    ))
                  )
                }
              </Paged>
              <p className="footnote">
                From the book at {instant(run.asAt)}, to {date(run.lastDate)}, if no one trades.
              </p>
            </>
          )
        }
      </Loaded>
    </Panel>
  );
}

function RemedialDeadlines(): ReactNode {
  return (
    <Paged query={OpenCases} variables={{}} page={(data) => data.remedialCases}>
      {(cases) =>
        cases.length === 0 ? (
          <Empty>No remedial case is open.</Empty>
        ) : (
          cases.map((each) => (
            <Entry key={each.id} on={each.deadlineOn}>
              <a href={href('capital', each.party.code)}>{each.party.code}</a> <Status of={each.state} />{' '}
              {each.provisional && <Tag>Provisional</Tag>}
              <small>
                {each.capitalToCure === null
                  ? 'The capital that would cure it is not known.'
                  : `An estimated HK$${money(each.capitalToCure)} of capital cures it.`}{' '}
                {each.deadlineProblem}
              </small>
            </Entry>
          ))
        )
      }
    </Paged>
  );
}

function Reports({ state }: { state: 'DUE' | 'OVERDUE' }): ReactNode {
  return (
    <Paged query={ReportsToFile} variables={{ state }} page={(data) => data.reports}>
      {(reports) =>
        reports.length === 0 ? (
          <Empty>None is {state === 'DUE' ? 'coming due' : 'overdue'}.</Empty>
        ) : (
          reports.map(({ id, party, tradingDay, dueAt, deadlineProblem }) => (
            <Entry key={id} on={dueAt?.slice(0, 10) ?? null}>
              <a href={href('reports', id)}>{party.code}</a> <Status of={state} />
              <small>
                For {day(tradingDay)}. {dueAt ? `Due ${instant(dueAt)}.` : deadlineProblem}
              </small>
            </Entry>
          ))
        )
      }
    </Paged>
  );
}

function EndingApprovals(): ReactNode {
  return (
    <Loaded read={useRead(Approvals, {}, 'slow')}>
      {({ approvals: { nodes, pageInfo } }) => (
        <>
          {nodes.length === 0 && <Empty>No approval is in force.</Empty>}
          {nodes
            .toSorted((a, b) => a.effectiveUntil.localeCompare(b.effectiveUntil))
            .slice(0, SOONEST)
            .map(({ id, party, family, limit, effectiveUntil }) => (
              <Entry key={id} on={effectiveUntil}>
                <PartyLink code={party.code} /> · {family.code}
                <small>The last day of its approved limit of {figure(limit)}.</small>
              </Entry>
            ))}
          {nodes.length > SOONEST && (
            <p className="footnote">
              The soonest of {pageInfo.hasNextPage && 'the newest '}
              {figure(nodes.length)} in force.
            </p>
          )}
        </>
      )}
    </Loaded>
  );
}
