import type { ReactNode } from 'react';
import { FEED, OPERATOR } from '../../api/access';
import { mutate } from '../../api/client';
import { graphql, type ResultOf } from '../../api/graphql';
import { useRead } from '../../api/hooks';
import { instant } from '../../format/time';
import { words } from '../../format/words';
import { Status, Tag } from '../../kit/badges';
import { ActionButton } from '../../kit/forms';
import { Facts, Failure, Loaded, Panel } from '../../kit/panel';
import { useDesk, useMay } from '../../shell/context';
import { inline, JobResult } from './result';

export const JobFields = graphql(`
  fragment JobFields on Job {
    id
    kind
    state
    progress
    dryRun
    attempt
    parameters
    error
    createdAt
    createdBy
    finishedAt
  }
`);

type Job = ResultOf<typeof JobFields>;

const JobWithResult = graphql(
  `
    query JobWithResult($id: ID!) {
      job(id: $id) {
        ...JobFields
        result
      }
    }
  `,
  [JobFields],
);

const Enqueue = graphql(`
  mutation Enqueue($kind: String!, $parameters: JSON, $dryRun: Boolean) {
    payload: jobEnqueue(kind: $kind, parameters: $parameters, dryRun: $dryRun) {
      job {
        id
      }
      errors {
        message
      }
    }
  }
`);

const Retry = graphql(`
  mutation Retry($id: ID!) {
    payload: jobRetry(id: $id) {
      errors {
        message
      }
    }
  }
`);
const Cancel = graphql(`
  mutation Cancel($id: ID!) {
    payload: jobCancel(id: $id) {
      errors {
        message
      }
    }
  }
`);

/** Gives the new job's id. */
export async function enqueue(
  kind: string,
  options: { parameters?: object; dryRun?: boolean } = {},
): Promise<string | undefined> {
  return (await mutate(Enqueue, { kind, ...options })).job?.id;
}

const isUnfinished = ({ state }: Job): boolean => state === 'QUEUED' || state === 'RUNNING';

export function JobState({ job }: { job: Job }): ReactNode {
  return (
    <>
      <Status of={job.state} /> {job.dryRun && <Tag>Dry run</Tag>}
      {job.state === 'RUNNING' && <Progress label="Progress" share={job.progress} />}
    </>
  );
}

export function Progress({ label, share }: { label: string; share: number }): ReactNode {
  return (
    <>
      <progress aria-label={label} value={share} /> {Math.floor(100 * share)}%
    </>
  );
}

export function JobControl({ job }: { job: Job }): ReactNode {
  const { viewer } = useDesk();
  const may = useMay();
  if (job.state === 'SUCCEEDED' || !may(job.createdBy === viewer.name ? FEED : OPERATOR)) return null;
  const [verb, operation] = isUnfinished(job) ? ['Cancel', Cancel] : ['Retry', Retry];
  return (
    <ActionButton key={verb} act={() => mutate(operation, { id: job.id })}>
      {verb}
    </ActionButton>
  );
}

/** Follows one job to its end, and shows its result. */
export function JobPanel({ id, title = 'Job' }: { id: string; title?: string }): ReactNode {
  const read = useRead(JobWithResult, { id }, (data) => (data?.job && isUnfinished(data.job) ? 'fast' : 'live'));
  return (
    <Panel title={title} tools={read.data?.job && <JobControl job={read.data.job} />}>
      <Loaded read={read}>
        {({ job }) =>
          !job ? (
            <Failure>No job in sight of this key has that id.</Failure>
          ) : (
            <>
              <Facts
                of={{
                  State: (
                    <span role="status">
                      <JobState job={job} />
                    </span>
                  ),
                  Kind: words(job.kind),
                  Parameters: inline(job.parameters) || null,
                  'Asked for': `${job.createdBy}, ${instant(job.createdAt)}`,
                  Ended: job.finishedAt && instant(job.finishedAt),
                  Attempt: job.attempt > 1 && job.attempt,
                }}
              />
              {job.error && <Failure>{job.error}</Failure>}
              {job.dryRun && job.state === 'SUCCEEDED' && <p>This was a dry run, so nothing was changed.</p>}
              <JobResult result={job.result} />
            </>
          )
        }
      </Loaded>
    </Panel>
  );
}
