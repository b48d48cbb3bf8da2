import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';

/** Where the exchange's data and the sample book lie. */
export class Folder {
  private constructor(private readonly data: string) {}

  /** `path` is the real-data folder or its parent. Null if sample-book is not beside it. */
  static find(path: string): Folder | null {
    const data = resolve(existsSync(join(path, 'real-data')) ? join(path, 'real-data') : path);
    return existsSync(data) && existsSync(join(data, '..', 'sample-book')) ? new Folder(data) : null;
  }

  real(name: string): string {
    return join(this.data, name);
  }

  sample(name: string): string {
    return join(this.data, '..', 'sample-book', name);
  }
}

/** Reads expected answers, apart from the product's own readers. */
export function readCsv<Column extends string>(path: string): Record<Column, string>[] {
  return parse<Record<Column, string>>(readFileSync(path), { columns: true, bom: true });
}
