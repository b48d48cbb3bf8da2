import { InputError } from '../domain/errors';
import type { ReadOptions } from './read-options';

/** A user's file, exactly as it was saved. */
export interface Source {
  /** What messages call it. */
  readonly name: string;
  readonly bytes: Buffer;
  readonly options?: ReadOptions;
}

/** A fault after which no more of the file can be trusted. */
export class FileError extends InputError {
  constructor(
    message: string,
    readonly line: number | null = null,
  ) {
    super(message);
  }
}
