import { readFileSync } from 'node:fs';
import { InputError } from '../domain/errors';
import type { Source } from '../files/source';

const CAUSES: Record<string, string> = {
  ENOENT: 'There is no such file.',
  EISDIR: 'It is a folder, not a file.',
  EACCES: 'This user may not read it.',
};

export function readSource(path: string): Source {
  try {
    return { name: path, bytes: readFileSync(path) };
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${CAUSES[code] ?? message}`);
  }
}

export function readOptionalSource(path: string | undefined): Source | undefined {
  return path === undefined ? undefined : readSource(path);
}
