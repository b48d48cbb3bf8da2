import { useState, type ReactNode } from 'react';
import { graphql, type Enum } from '../../api/graphql';
import { useRead } from '../../api/hooks';
import { day, time } from '../../format/time';
import { words } from '../../format/words';
import { Choice } from '../../kit/forms';
import { Panel } from '../../kit/panel';
import { PagedTable } from '../../kit/table';
import { href } from '../../shell/route';
import { JobControl, JobFields, JobPanel, JobState } from './job';
import { inline } from './result';

const JobList = graphql(
  `
    query JobList($state: [JobState!], $kind: String, $after: String) {
      jobs(state: $state, kind: $kind, first: 25, after: $after) {
        nodes {
          ...JobFields
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  `,
  [JobFields],
);

const JobKinds = graphql(`
  query JobKinds {
    jobKinds {
      kind
    }
  }
`);

const STATES = ['', 'FAILED', 'RUNNING', 'QUEUED', 'CANCELLED', 'SUCCEEDED'] as const;

export function Jobs(): ReactNode {
  const [state, setState] = useState<Enum<'JobState'> | ''>('');
  const [kind, setKind] = useState('');
  const kinds = useRead(JobKinds, {}, 'slow').data?.jobKinds.map((each) => each.kind) ?? [];
  return (
    <>
      <h1>Jobs</h1>
      <Panel
        title="Newest first"
        tools={
          <>
            <Choice label="State" options={STATES} blank="All" onChange={setState} />
            <Choice label="Kind" options={['', ...kinds.toSorted()]} blank="All" onChange={setKind} />
          </>
        }
      >
        <PagedTable
          query={JobList}
          variables={{ state: state ? [state] : null, kind: kind || null }}
          page={(data) => data.jobs}
          keyOf={({ id }) => id}
          empty="No job matches."
          columns={[
            { heading: 'State', cell: (job) => <JobState job={job} /> },
            { heading: 'Kind', cell: (job) => <a href={href('jobs', job.id)}>{words(job.kind)}</a> },
            { heading: 'Asked for', cell: ({ createdAt }) => `${day(createdAt)} ${time(createdAt)}` },
            { heading: 'By', cell: ({ createdBy }) => createdBy },
            { heading: 'Detail', as: 'prose', cell: ({ error, parameters }) => error ?? inline(parameters) },
            { heading: 'Action', cell: (job) => <JobControl job={job} /> },
          ]}
        />
      </Panel>
    </>
  );
}

export function JobScreen({ id }: { id: string }): ReactNode {
  return (
    <>
      <h1>
        Job <small>{id}</small>
      </h1>
      <JobPanel id={id} />
    </>
  );
}
