import type { MigrationObject } from '@mikro-orm/core';
import { CoreMigration } from './0001-core';

/** In order. A released migration is never edited. */
export const migrations: MigrationObject[] = [{ name: '0001-core', class: CoreMigration }];
