import { join } from 'node:path';
import type { Guarantee } from './referee';

/** A flaw that is put in from outside the product, to show that a check can fail. */
export interface Sabotage {
  readonly breaks: Guarantee;
  /** Run on the store before the load starts. */
  readonly statements: readonly string[];
  /** A module that each process loads first. */
  readonly preload?: string;
  /** The faults that bring the flaw out. */
  readonly faults: readonly string[];
  /** How many stages the clock must go through. */
  readonly stages: number;
}

const trigger = (on: string, when: string, change: string, name = 'sabotage') => [
  `create function ${name}() returns trigger language plpgsql as $$ begin ${change}; return new; end $$`,
  `create trigger ${name} before ${on} for each row when (${when}) execute function ${name}()`,
];

export const SABOTAGES: Record<string, Sabotage> = {
  'early-answers': {
    breaks: 'fills',
    statements: [
      'alter system set synchronous_commit = off',
      "alter system set wal_writer_delay = '10s'",
      'select pg_reload_conf()',
    ],
    faults: ['kill-api', 'crash-postgres', 'kill-api', 'crash-postgres'],
    stages: 1,
  },
  'drifting-exposures': {
    breaks: 'exposures',
    statements: trigger('update on limit_usages', "new.family = 'HSI'", 'new.known = new.known + 0.001'),
    faults: ['kill-api'],
    stages: 1,
  },
  'forgotten-reservations': {
    breaks: 'reservations',
    statements: trigger('insert on reservations', 'true', 'new.filled = new.quantity'),
    faults: ['kill-api'],
    stages: 1,
  },
  'unordered-events': {
    breaks: 'events',
    statements: [],
    preload: join(__dirname, 'unordered-events.js'),
    faults: ['commit-late'],
    stages: 1,
  },
  'repeated-jobs': {
    breaks: 'jobs',
    statements: trigger(
      'update on jobs',
      "new.kind = 'IMPORT' and new.state = 'SUCCEEDED' and new.attempt = 1",
      "new.state = 'RUNNING'",
    ),
    faults: ['kill-api'],
    stages: 1,
  },
  'repeated-notices': {
    breaks: 'deadlines',
    // Either of these two records is enough to keep a notice from coming again.
    statements: [
      ...trigger('update on reports', 'true', 'new.last_notice = null'),
      ...trigger('update on jobs', "new.kind = 'REPORT_DEADLINES'", 'new.once_key = null', 'forget_job'),
    ],
    faults: ['kill-api', 'kill-api', 'kill-api', 'kill-api'],
    stages: 4,
  },
};
