import { Arg, Args, ArgsType, Ctx, FieldResolver, Float, ID, Int, Mutation, Query, Resolver, Root } from 'type-graphql';
import type { Actor } from '../../domain/access';
import { enqueueableType, enqueueableTypes } from '../../services/jobs/catalog';
import { cancelJob, enqueueJob, findJob, listJobs, retryJob } from '../../services/jobs/jobs';
import type { Page } from '../../services/paging';
import type { JobState } from '../../store/entities/jobs';
import {
  Allow,
  attempt,
  connectionOf,
  DateTimeScalar,
  enumType,
  Has,
  JsonScalar,
  MayHave,
  PageArgs,
  payloadOf,
  Shape,
  type Context,
  type Payload,
} from '../kit';

const JobStateEnum = enumType<JobState>('JobState', 'Where a job is in its life.', {
  QUEUED: 'Waiting for a worker.',
  RUNNING: 'A worker has it.',
  SUCCEEDED: 'Done, and applied unless it was a dry run.',
  FAILED: 'It changed nothing. `error` says why.',
  CANCELLED: 'It changed nothing.',
});

@Shape('Job', 'Work that a worker does, whole or not at all. Progress runs from 0 to 1.')
export class Job {
  @Has(() => ID, 'Its id.')
  id!: string;

  @Has(() => String, 'Its kind, such as IMPORT.')
  kind!: string;

  @Has(() => JsonScalar, 'What it was asked to do.')
  parameters!: object;

  @Has(() => Boolean, 'It reports what would change, and changes nothing.')
  dryRun!: boolean;

  @Has(() => JobStateEnum, 'Where it is.')
  state!: JobState;

  @Has(() => Float, 'From 0 to 1.')
  progress!: number;

  @Has(() => Int, 'Which run this is, from 1.')
  attempt!: number;

  @MayHave(() => JsonScalar, 'What it did or found. The keys depend on its kind.')
  result!: object | null;

  @MayHave(() => String, 'Why it failed.')
  error!: string | null;

  @Has(() => DateTimeScalar, 'When it was asked for.')
  createdAt!: Date;

  @MayHave(() => DateTimeScalar, 'When its latest run began.')
  startedAt!: Date | null;

  @MayHave(() => DateTimeScalar, 'When it ended.')
  finishedAt!: Date | null;

  actor!: Actor;
}

@Shape('JobKind', 'A kind of job that can be enqueued.')
class JobKind {
  @Has(() => String, 'What to pass as `kind`.')
  kind!: string;

  @Has(() => String, 'What it does.')
  description!: string;

  @Has(() => JsonScalar, 'Its parameters, as a JSON Schema.')
  parameters!: object;
}

const JobConnection = connectionOf('Job', () => Job);
export const JobPayload = payloadOf('Job', { job: [() => Job, 'The job as it now stands.'] });

@ArgsType()
class JobsArgs extends PageArgs {
  @MayHave(() => [JobStateEnum], 'Only these states.')
  state?: JobState[] | null;

  @MayHave(() => String, 'Only this kind.')
  kind?: string | null;
}

@ArgsType()
class JobIdArgs {
  @Has(() => ID, "The job's id.")
  id!: string;
}

@Resolver(() => Job)
export class JobResolver {
  @Allow('VIEWER')
  @Query(() => Job, { nullable: true, description: 'One job. A confined key sees only its own.' })
  job(@Ctx() { app, actor }: Context, @Args(() => JobIdArgs) { id }: JobIdArgs): Promise<Job | null> {
    return findJob(app, actor, id);
  }

  @Allow('VIEWER')
  @Query(() => JobConnection, { description: 'Jobs, newest first. A confined key sees only its own.' })
  jobs(@Ctx() { app, actor }: Context, @Args(() => JobsArgs) args: JobsArgs): Promise<Page<Job>> {
    return listJobs(app, actor, args);
  }

  @Allow('VIEWER')
  @Query(() => [JobKind], { description: 'The kinds that `jobEnqueue` takes.' })
  jobKinds(): JobKind[] {
    return enqueueableTypes.map(({ kind, description, parameters }) => ({
      kind,
      description,
      parameters: parameters.toJSONSchema({ io: 'input' }),
    }));
  }

  @Allow('FEED')
  @Mutation(() => JobPayload, {
    description: 'Asks for a job. Most kinds take an operator. Files go to POST /imports/KIND instead.',
  })
  jobEnqueue(
    @Ctx() { app, actor }: Context,
    @Arg('kind', () => String, { description: 'One of `jobKinds`.' }) kind: string,
    @Arg('parameters', () => JsonScalar, { nullable: true, description: 'As `jobKinds` gives them.' })
    parameters?: unknown,
    @Arg('dryRun', () => Boolean, { nullable: true, description: 'Report what would change, and change nothing.' })
    dryRun?: boolean | null,
  ): Promise<Payload<{ job: Job }>> {
    return attempt([], async () => ({
      job: await enqueueJob(app, actor, enqueueableType(kind), { parameters, dryRun }),
    }));
  }

  @Allow('FEED')
  @Mutation(() => JobPayload, {
    description: "Runs a failed or cancelled job again. Another key's job takes an operator.",
  })
  jobRetry(@Ctx() { app, actor }: Context, @Args(() => JobIdArgs) { id }: JobIdArgs): Promise<Payload<{ job: Job }>> {
    return attempt([], async () => ({ job: await retryJob(app, actor, id) }));
  }

  @Allow('FEED')
  @Mutation(() => JobPayload, {
    description: "Cancels a queued or running job, which then changes nothing. Another key's job takes an operator.",
  })
  jobCancel(@Ctx() { app, actor }: Context, @Args(() => JobIdArgs) { id }: JobIdArgs): Promise<Payload<{ job: Job }>> {
    return attempt([], async () => ({ job: await cancelJob(app, actor, id) }));
  }

  @FieldResolver(() => String, { description: 'The name of the key that asked for it, or "system".' })
  createdBy(@Root() { actor }: Job): string {
    return actor.name;
  }
}
