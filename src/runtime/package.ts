import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

function findRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) || folder === dirname(folder) ? folder : findRoot(dirname(folder));
}

/** The folder that holds `package.json` and `rules/`, whether this runs from the source or from `dist/`. */
export const packageRoot = findRoot(__dirname);
