import { Entity, PrimaryKey, Property } from '@mikro-orm/core';
import type { Actor } from '../../domain/access';
import { serial } from './columns';

export const JOB_STATES = ['QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED'] as const;
export type JobState = (typeof JOB_STATES)[number];

@Entity({ tableName: 'jobs' })
export class JobRow {
  @PrimaryKey({ type: 'uuid' })
  id!: string;

  @Property({ type: serial(), autoincrement: true })
  sequence!: number;

  @Property({ type: 'text' })
  kind!: string;

  @Property({ type: 'json' })
  parameters!: object;

  @Property({ type: 'boolean' })
  dryRun!: boolean;

  /** No two jobs share one, which is how a scheduled job is made just once. */
  @Property({ type: 'text', nullable: true })
  onceKey!: string | null;

  @Property({ type: 'text' })
  state!: JobState;

  /** Only the run with this number may finish the job. */
  @Property({ type: 'integer' })
  attempt!: number;

  /** Runs that were cut short by a fault, since an operator last started it. */
  @Property({ type: 'integer' })
  interruptions!: number;

  @Property({ type: 'double' })
  progress!: number;

  /** Not jsonb, which would lose the order of the keys that people read. */
  @Property({ type: 'json', columnType: 'json', nullable: true })
  result!: object | null;

  @Property({ type: 'text', nullable: true })
  error!: string | null;

  @Property({ type: 'json' })
  actor!: Actor;

  @Property({ type: 'datetime' })
  createdAt!: Date;

  @Property({ type: 'datetime', nullable: true })
  startedAt!: Date | null;

  @Property({ type: 'datetime', nullable: true })
  finishedAt!: Date | null;
}
