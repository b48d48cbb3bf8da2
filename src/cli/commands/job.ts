import { Command, InvalidArgumentError } from 'commander';
import { asEnumValue, clientCommand, connect, print, shortInstant, type ClientOptions } from '../client/command';
import { describeParameters, parseJobParameters, type ParameterSchema } from '../client/job-parameters';
import { describeJob, describeState, reportJob, type FollowOptions } from '../client/job-report';
import { JOB_FIELDS, JOB_STATES, type Job } from '../client/jobs';
import type { ServiceClient } from '../client/service-client';
import { formatTable } from '../table';

const PAYLOAD = `{ job { ${JOB_FIELDS} } errors { message } }`;
const NO_WAIT = ['--no-wait', 'print the job once it is queued'] as const;
const ID = ['<id>', "the job's id"] as const;

interface JobKind {
  readonly kind: string;
  readonly description: string;
  readonly parameters: ParameterSchema;
}

interface ListOptions extends ClientOptions {
  readonly state?: string[];
  readonly kind?: string;
  readonly limit: number;
}

export function jobCommand(): Command {
  return new Command('job')
    .description("run and follow a running service's jobs")
    .addCommand(
      clientCommand('run', 'run a job, and wait for its result')
        .argument('<kind>', 'one of `headroom job kinds`', asEnumValue)
        .argument('[parameters...]', 'NAME=VALUE, or a JSON object')
        .option('--dry-run', 'report what would change, and change nothing')
        .option(...NO_WAIT)
        .action(run),
    )
    .addCommand(
      clientCommand('list', 'list jobs, newest first')
        .option('--state <state>', 'only jobs in this state; may be repeated', collectState)
        .option('--kind <kind>', 'only jobs of this kind', asEnumValue)
        .option('--limit <count>', 'how many to list', parseLimit, 20)
        .action(list),
    )
    .addCommand(
      clientCommand('show', 'show a job and its result')
        .argument(...ID)
        .option('--wait', 'wait for it to end')
        .action((id: string, options: FollowOptions) => reportJob(connect(options), id, options)),
    )
    .addCommand(
      clientCommand('retry', 'run a failed or cancelled job again')
        .argument(...ID)
        .option(...NO_WAIT)
        .action(retry),
    )
    .addCommand(
      clientCommand('cancel', 'cancel a queued or running job, which then changes nothing')
        .argument(...ID)
        .action(cancel),
    )
    .addCommand(clientCommand('kinds', 'list the kinds of job, with their parameters').action(kinds));
}

async function run(kind: string, args: string[], options: FollowOptions & { dryRun?: boolean }): Promise<void> {
  const client = connect(options);
  const schema = (await readKinds(client)).find((known) => known.kind === kind)?.parameters;
  const { job } = await client.mutate<{ job: Job }>(
    `mutation($kind: String!, $parameters: JSON, $dryRun: Boolean) {
      jobEnqueue(kind: $kind, parameters: $parameters, dryRun: $dryRun) ${PAYLOAD}
    }`,
    { kind, parameters: parseJobParameters(args, schema), dryRun: options.dryRun },
  );
  await reportJob(client, job.id, options);
}

async function list(options: ListOptions): Promise<void> {
  const jobs = await connect(options).list<Job>(
    `query($first: Int, $after: String, $state: [JobState!], $kind: String) {
      jobs(first: $first, after: $after, state: $state, kind: $kind) {
        nodes { ${JOB_FIELDS} }
        pageInfo { hasNextPage endCursor }
      }
    }`,
    { state: options.state, kind: options.kind },
    options.limit,
  );
  print(options, jobs, jobTable);
}

function jobTable(jobs: readonly Job[]): string {
  if (jobs.length === 0) return 'No jobs.';
  return formatTable<Job>(
    [
      { heading: 'Id', text: (job) => job.id },
      { heading: 'Kind', text: (job) => job.kind },
      { heading: 'State', text: describeState },
      { heading: 'Asked for', text: (job) => shortInstant(job.createdAt) },
      { heading: 'By', text: (job) => job.createdBy },
    ],
    jobs,
  );
}

async function retry(id: string, options: FollowOptions): Promise<void> {
  const client = connect(options);
  await client.mutate(`mutation($id: ID!) { jobRetry(id: $id) ${PAYLOAD} }`, { id });
  await reportJob(client, id, options);
}

async function cancel(id: string, options: ClientOptions): Promise<void> {
  const mutation = `mutation($id: ID!) { jobCancel(id: $id) ${PAYLOAD} }`;
  print(options, (await connect(options).mutate<{ job: Job }>(mutation, { id })).job, describeJob);
}

async function kinds(options: ClientOptions): Promise<void> {
  const describe = ({ kind, description, parameters }: JobKind): string =>
    [kind, description, ...describeParameters(parameters)].join('\n  ');
  print(options, await readKinds(connect(options)), (all) => all.map(describe).join('\n'));
}

function readKinds(client: ServiceClient): Promise<JobKind[]> {
  return client.query('{ jobKinds { kind description parameters } }');
}

function collectState(text: string, earlier: string[] = []): string[] {
  const state = JOB_STATES.find((known) => known === asEnumValue(text));
  if (!state) throw new InvalidArgumentError(`The states are ${JOB_STATES.join(', ')}.`);
  return [...earlier, state];
}

function parseLimit(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(text);
}
