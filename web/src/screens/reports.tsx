import { useState, type ReactNode } from 'react';
import { OPERATOR } from '../api/access';
import { download, mutate } from '../api/client';
import { graphql, type Enum, type ResultOf } from '../api/graphql';
import { useRead } from '../api/hooks';
import { figure } from '../format/decimal';
import { date, instant } from '../format/time';
import { words } from '../format/words';
import { Readings, Status, Tag } from '../kit/badges';
import { ActionButton, Choice, Field, Prompt } from '../kit/forms';
import { Facts, Failure, Loaded, Panel } from '../kit/panel';
import { PagedTable } from '../kit/table';
import { PartyLink } from '../kit/usage';
import { useMay } from '../shell/context';
import { href } from '../shell/route';
import { ReportGaps } from './closes';

const ReportFields = graphql(`
  fragment ReportFields on Report {
    id
    party {
      code
    }
    tradingDay
    version
    state
    dueAt
    deadlineProblem
    filing {
      at
      by
      reference
      late
    }
  }
`);

const ReportList = graphql(
  `
    query ReportList($state: [ReportState!], $tradingDay: Date, $after: String) {
      reports(state: $state, tradingDay: $tradingDay, first: 25, after: $after) {
        nodes {
          ...ReportFields
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  `,
  [ReportFields],
);

const Report = graphql(
  `
    query Report($id: ID!) {
      report(id: $id) {
        ...ReportFields
        partyName
        deadlineReading {
          confidence
          source
        }
      }
    }
  `,
  [ReportFields],
);

const ReportLines = graphql(`
  query ReportLines($id: ID!, $after: String) {
    report(id: $id) {
      lines(first: 25, after: $after) {
        nodes {
          family {
            code
          }
          bucket
          long
          short
          contracts
          previousContracts
          change
          reason
          level {
            value
            confidence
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

const FileReport = graphql(`
  mutation FileReport($input: ReportsFileInput!) {
    payload: reportsFile(input: $input) {
      errors {
        message
      }
    }
  }
`);

const STATES = ['', 'OVERDUE', 'DUE', 'FILED', 'NOT_REQUIRED', 'SUPERSEDED'] as const;

export function Reports(): ReactNode {
  const [state, setState] = useState<Enum<'ReportState'> | ''>('');
  const [tradingDay, setTradingDay] = useState('');
  return (
    <>
      <h1>Reports</h1>
      <Panel
        title="Large open position reports"
        tools={
          <>
            <Choice label="State" options={STATES} blank="All current" onChange={setState} />
            <Field label="Trading day" type="date" onChange={({ target }) => setTradingDay(target.value)} />
            {tradingDay && (
              <span>
                The whole day: <Downloads id={tradingDay} />
              </span>
            )}
          </>
        }
      >
        <ReportGaps />
        <PagedTable
          query={ReportList}
          variables={{ state: state ? [state] : null, tradingDay: tradingDay || null }}
          page={(data) => data.reports}
          keyOf={({ id }) => id}
          empty="No report matches. One is made at each day close, for each party above a reporting level."
          columns={[
            { heading: 'State', cell: (report) => <Status of={report.state} /> },
            { heading: 'Party', cell: ({ id, party }) => <a href={href('reports', id)}>{party.code}</a> },
            { heading: 'Trading day', cell: (report) => date(report.tradingDay) },
            { heading: 'Version', as: 'figure', cell: ({ version }) => version },
            {
              heading: 'Due',
              as: 'prose',
              cell: ({ dueAt, deadlineProblem }) => (dueAt ? instant(dueAt) : deadlineProblem),
            },
            { heading: 'Download', cell: ({ id }) => <Downloads id={id} /> },
            { heading: 'Filing', as: 'prose', cell: (report) => <Filing report={report} /> },
          ]}
        />
      </Panel>
    </>
  );
}

function Downloads({ id }: { id: string }): ReactNode {
  const save = (format: string) => () => download(`reports/${encodeURIComponent(id)}?format=${format}`);
  return (
    <>
      <ActionButton act={save('csv')}>CSV</ActionButton> <ActionButton act={save('xlsx')}>Excel</ActionButton>
    </>
  );
}

function Filing({ report: { id, state, filing } }: { report: ResultOf<typeof ReportFields> }): ReactNode {
  const mayFile = useMay()(OPERATOR);
  if (filing)
    return (
      <>
        {filing.reference} {filing.late && <Tag>Late</Tag>}
        <small>
          {filing.by}, {instant(filing.at)}
        </small>
      </>
    );
  if (!mayFile || (state !== 'DUE' && state !== 'OVERDUE')) return 'Not filed';
  return (
    <Prompt
      verb="Mark filed"
      asks="Filing reference"
      act={(reference) => mutate(FileReport, { input: { ids: [id], reference } })}
    />
  );
}

export function ReportScreen({ id }: { id: string }): ReactNode {
  return (
    <Loaded read={useRead(Report, { id })}>
      {({ report }) =>
        !report ? (
          <Failure>No report in sight of this key has that id.</Failure>
        ) : (
          <>
            <h1>
              Report for {date(report.tradingDay)} <small>{report.partyName}</small>
            </h1>
            <Panel title={`Version ${report.version}`} tools={<Downloads id={id} />}>
              <Facts
                of={{
                  State: <Status of={report.state} />,
                  Party: <PartyLink code={report.party.code} />,
                  Due: report.dueAt ? instant(report.dueAt) : report.deadlineProblem,
                  Filing: <Filing report={report} />,
                }}
              />
              <Readings of={[report.deadlineReading]} />
            </Panel>
            <Panel title="Lines">
              <PagedTable
                query={ReportLines}
                variables={{ id }}
                page={(data) => data.report?.lines}
                empty="This version has no lines."
                columns={[
                  { heading: 'Family', cell: ({ family }) => family.code },
                  { heading: 'Series or month', cell: ({ bucket }) => bucket },
                  { heading: 'Long', as: 'figure', cell: ({ long }) => figure(long) },
                  { heading: 'Short', as: 'figure', cell: ({ short }) => figure(short) },
                  { heading: 'Contracts', as: 'figure', cell: ({ contracts }) => <b>{figure(contracts)}</b> },
                  { heading: 'Before', as: 'figure', cell: ({ previousContracts }) => figure(previousContracts) },
                  {
                    heading: 'Level',
                    as: 'figure',
                    cell: ({ level }) => (
                      <>
                        {level.confidence === 'ASSUMED' && <Tag>Assumed</Tag>}
                        {figure(level.value)}
                      </>
                    ),
                  },
                  { heading: 'Reason', cell: ({ reason }) => words(reason) },
                  { heading: 'Change', cell: ({ change }) => words(change) },
                ]}
              />
            </Panel>
          </>
        )
      }
    </Loaded>
  );
}
