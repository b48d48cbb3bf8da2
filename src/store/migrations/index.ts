import type { MigrationObject } from '@mikro-orm/core';
import { CoreMigration } from './0001-core';
import { OrdersMigration } from './0002-orders';
import { ApprovalsMigration } from './0003-approvals';
import { ProjectionsMigration } from './0004-projections';
import { ReportingMigration } from './0005-reporting';
import { TieringMigration } from './0006-tiering';
import { AdjustmentsMigration } from './0007-adjustments';
import { MarginMigration } from './0008-margin';
import { CapitalMigration } from './0009-capital';
import { MarketMigration } from './0010-market';

/** In order. A released migration is never edited. */
export const migrations: MigrationObject[] = [
  { name: '0001-core', class: CoreMigration },
  { name: '0002-orders', class: OrdersMigration },
  { name: '0003-approvals', class: ApprovalsMigration },
  { name: '0004-projections', class: ProjectionsMigration },
  { name: '0005-reporting', class: ReportingMigration },
  { name: '0006-tiering', class: TieringMigration },
  { name: '0007-adjustments', class: AdjustmentsMigration },
  { name: '0008-margin', class: MarginMigration },
  { name: '0009-capital', class: CapitalMigration },
  { name: '0010-market', class: MarketMigration },
];
