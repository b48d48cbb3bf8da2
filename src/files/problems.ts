import { InputError } from '../domain/errors';

/** An ERROR means that a row or a file could not be read. A NOTICE says how something was taken. */
export type Severity = 'ERROR' | 'NOTICE';

export interface Problem {
  /** Null for a problem with no one file, such as a bad option. */
  readonly file: string | null;
  readonly line: number | null;
  readonly message: string;
  readonly severity: Severity;
}

const MAX_LISTED = 100;

/** Collects what is wrong with some files: the first hundred of each severity, and a count of all. */
export class Problems {
  readonly listed: Problem[] = [];
  readonly counts: Record<Severity, number> = { ERROR: 0, NOTICE: 0 };
  /** The first error that is more than a bad row, and so stands even if the user asks to skip those. */
  firstFatal: Problem | undefined;

  get hasErrors(): boolean {
    return this.counts.ERROR > 0;
  }

  error(file: string | null, line: number | null, message: string): void {
    const problem: Problem = { file, line, message, severity: 'ERROR' };
    this.firstFatal ??= problem;
    this.add(problem);
  }

  /** An error in a row that the rest of its file can do without. */
  badRow(file: string, line: number | null, message: string): void {
    this.add({ file, line, message, severity: 'ERROR' });
  }

  notice(file: string, line: number | null, message: string): void {
    this.add({ file, line, message, severity: 'NOTICE' });
  }

  /** Runs `read`, and turns a refusal into an error at that line. */
  attempt<T>(file: string, line: number | null, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.error(file, line, error.message);
      return undefined;
    }
  }

  private add(problem: Problem): void {
    if ((this.counts[problem.severity] += 1) <= MAX_LISTED) this.listed.push(problem);
  }
}

export function describeProblem({ file, line, message }: Problem): string {
  if (file === null) return message;
  return line === null ? `${file}: ${message}` : `${file} line ${line}: ${message}`;
}
