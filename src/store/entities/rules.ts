import { Entity, Property } from '@mikro-orm/core';
import type { StockClass } from '../../domain/classes';
import type { Decimal } from '../../domain/decimal';
import type { ContractKind } from '../../domain/series';
import type { IsoDate } from '../../domain/time';
import { ExactDecimal, RecordedRow } from './columns';

/** One version of a user's rule file. */
@Entity({ tableName: 'rule_files' })
export class RuleFileRow extends RecordedRow {
  @Property({ type: 'text' })
  name!: string;

  /** Null when the file was removed. */
  @Property({ type: 'text', nullable: true })
  content!: string | null;
}

@Entity({ tableName: 'stock_classes' })
export class StockClassRow extends RecordedRow implements StockClass {
  @Property({ type: 'text' })
  code!: string;

  @Property({ type: 'text' })
  kind!: ContractKind;

  @Property({ type: 'text' })
  stockCode!: string;

  @Property({ type: ExactDecimal })
  contractSize!: Decimal;

  @Property({ type: 'integer', nullable: true })
  positionLimit!: number | null;

  @Property({ type: 'date' })
  effectiveFrom!: IsoDate;

  @Property({ type: 'text', nullable: true })
  name!: string | null;

  @Property({ type: 'text', nullable: true })
  adjustedFrom!: string | null;
}

@Entity({ tableName: 'warning_thresholds' })
export class WarningThresholdRow extends RecordedRow {
  @Property({ type: 'text', nullable: true })
  party!: string | null;

  @Property({ type: 'text', nullable: true })
  family!: string | null;

  /** Null when the setting was cleared. */
  @Property({ type: ExactDecimal, nullable: true })
  share!: Decimal | null;
}
