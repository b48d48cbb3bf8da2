import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Folder } from './folder';
import { Service } from './service';

/** Some checks that share their data. If it throws, that is one miss, and the other subjects still run. */
export type Subject = (run: Run) => Promise<void>;

const MAX_SHOWN = 5;

/** Counts and prints the checks, and lends each subject what it needs. */
export class Run {
  passed = 0;
  missed = 0;
  private scratch = '';

  constructor(readonly folder: Folder) {}

  async subject(subject: Subject): Promise<void> {
    this.scratch = mkdtempSync(join(tmpdir(), 'headroom-real-data-'));
    // Under root, PostgreSQL runs as another user, who must be able to reach its store.
    chmodSync(this.scratch, 0o755);
    try {
      await subject(this);
    } catch (error) {
      this.report(subject.name, [error instanceof Error ? error.message : String(error)]);
    } finally {
      rmSync(this.scratch, { recursive: true, force: true });
    }
  }

  /** One check: the same rows, each as many times, in any order. With none expected it could not fail, so it misses. */
  same(name: string, found: readonly string[], expected: readonly string[]): void {
    const unmatched = [...found];
    const faults = expected.length === 0 ? ['there is nothing to compare with'] : [];
    for (const row of expected) {
      const index = unmatched.indexOf(row);
      if (index < 0) faults.push(`expected ${row}`);
      else unmatched.splice(index, 1);
    }
    const extras = unmatched.map((row) => `found    ${row}`);
    this.report(`${name} (${expected.length > 1 ? `${expected.length} rows` : expected.join()})`, faults, extras);
  }

  /** Writes a file that lasts as long as the subject, and gives its path. */
  file(name: string, text: string): string {
    const path = join(this.scratch, name);
    writeFileSync(path, text);
    return path;
  }

  /** Lends `use` a real service on an empty store, with its clock started at `clock`. */
  async withService(clock: string, use: (service: Service) => Promise<void>): Promise<void> {
    const store = mkdtempSync(join(this.scratch, 'store-'));
    chmodSync(store, 0o755);
    const service = await Service.start(store, clock);
    try {
      await use(service);
    } finally {
      await service.stop();
    }
  }

  private report(name: string, ...lists: string[][]): void {
    const passed = lists.every((faults) => faults.length === 0);
    this[passed ? 'passed' : 'missed'] += 1;
    console.log(`${passed ? 'ok  ' : 'MISS'}  ${name}`);
    for (const faults of lists) {
      for (const fault of faults.slice(0, MAX_SHOWN)) console.log(`        ${fault}`);
      if (faults.length > MAX_SHOWN) console.log(`        … and ${faults.length - MAX_SHOWN} more`);
    }
  }
}
