import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Clock } from '../../src/runtime/clock';
import { packageRoot } from '../../src/runtime/package';

/** Holds a folder for each release, named by its version. */
export const FIXTURES = join(packageRoot, 'test', 'release', 'fixtures');

export const FILES = {
  backup: 'store.backup',
  manifest: 'manifest.json',
  /** One `Answer` a line. */
  answers: 'answers.jsonl',
  schema: 'schema.graphql',
} as const;

export interface Manifest {
  readonly note: string;
  /** The instant at which the answers were given. */
  readonly clock: string;
  readonly rowCounts: Readonly<Record<string, number>>;
  /** The digest of each migration's file. */
  readonly migrations: Readonly<Record<string, string>>;
}

export interface Answer {
  readonly field: string;
  readonly query: string;
  readonly answer: unknown;
}

/** Keeps answers that depend on the time from changing between one asking and the next. */
export class StoppedClock extends Clock {
  constructor(private readonly instant: Date) {
    super(instant.getTime() - Date.now());
  }

  override now(): Date {
    return new Date(this.instant);
  }
}

export function digestOfMigration(name: string): string {
  const text = readFileSync(join(packageRoot, 'src', 'store', 'migrations', `${name}.ts`), 'utf8');
  return createHash('sha256').update(text.replaceAll('\r\n', '\n')).digest('hex');
}
