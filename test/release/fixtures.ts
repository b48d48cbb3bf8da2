import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FILES, FIXTURES, type Answer, type Manifest } from '../../scripts/release-fixture/fixture';

/** What each release has left for later ones, oldest first. */
export const releases = readdirSync(FIXTURES)
  .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
  .map((version) => {
    const read = (file: string) => readFileSync(join(FIXTURES, version, file), 'utf8');
    return {
      version,
      ...(JSON.parse(read(FILES.manifest)) as Manifest),
      backup: join(FIXTURES, version, FILES.backup),
      schema: read(FILES.schema),
      answers: read(FILES.answers)
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line) as Answer),
    };
  });
