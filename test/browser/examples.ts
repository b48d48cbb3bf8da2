import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../src/runtime/package';

const FOLDER = join(packageRoot, 'web/src/explorer/examples');

export const EXAMPLES = readdirSync(FOLDER).map((name) => ({ name, query: readFileSync(join(FOLDER, name), 'utf8') }));
