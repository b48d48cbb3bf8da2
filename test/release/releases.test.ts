import { createReadStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CriticalityLevel, diff } from '@graphql-inspector/core';
import { buildSchema } from 'graphql';
import { digestOfMigration, StoppedClock } from '../../scripts/release-fixture/fixture';
import { packageRoot } from '../../src/runtime/package';
import { Backup } from '../../src/store/backup/restoring';
import { migrations } from '../../src/store/migrations';
import { settled } from '../support/capital';
import { fill } from '../support/client';
import { createDatabase, startService } from '../support/service';
import { contentsOf } from '../support/sql';
import { releases } from './fixtures';

describe.each(releases)('release $version', (release) => {
  test('its store opens whole, answers as it did, and goes on working', async () => {
    const databaseUrl = await createDatabase();
    await (await Backup.open(createReadStream(release.backup), release.backup)).restore(databaseUrl);
    const rowCounts = Object.entries(await contentsOf(databaseUrl)).map(([table, rows]) => [table, rows.length]);
    expect(Object.fromEntries(rowCounts)).toMatchObject(release.rowCounts);
    expect(Object.values(release.rowCounts)).not.toContain(0);

    const still = await startService({ databaseUrl, clock: new StoppedClock(new Date(release.clock)), workers: false });
    for (const { field, query, answer } of release.answers)
      expect({ [field]: await still.get(query) }).toEqual({ [field]: answer });
    await still.stop();

    const service = await startService({ databaseUrl, at: release.clock });
    await settled(service);
    expect(await service.record(fill('ALPHA-1', 'HSIH6', -1))).toMatchObject([{ outcome: 'RECORDED' }]);
    expect(await service.runJob('RECONCILIATION')).toMatchObject({
      state: 'SUCCEEDED',
      result: { positionDrift: { count: 0 }, exposureDrift: { count: 0 } },
    });
    await service.stop();
  });

  test('nothing in its schema is broken', async () => {
    const current = buildSchema(readFileSync(join(packageRoot, 'schema.graphql'), 'utf8'));
    const changes = await diff(buildSchema(release.schema), current);
    const breaking = changes.filter(({ criticality }) => criticality.level === CriticalityLevel.Breaking);
    expect(breaking.map(({ message }) => message)).toEqual([]);
  });

  test('its migrations are unchanged, and still come first', () => {
    const released = Object.entries(release.migrations);
    expect(migrations.slice(0, released.length).map(({ name }) => [name, digestOfMigration(name)])).toEqual(released);
  });
});
