import { Entity, PrimaryKey, Property } from '@mikro-orm/core';
import type { Decimal } from '../../domain/decimal';
import type { TierExcess } from '../../domain/tiering/excesses';
import type { ReviewedClass } from '../../domain/tiering/review';
import type { Turnover } from '../../domain/tiering/turnover';
import type { IsoDate } from '../../domain/time';
import { ExactDecimal, RecordedRow, serial, TextArray } from './columns';

@Entity({ tableName: 'stock_turnovers' })
export class TurnoverRow extends RecordedRow implements Turnover {
  @Property({ type: 'text' })
  stockCode!: string;

  @Property({ type: 'integer' })
  year!: number;

  @Property({ type: ExactDecimal, nullable: true })
  issuedShares!: Decimal | null;

  @Property({ type: ExactDecimal, nullable: true })
  turnoverShares!: Decimal | null;

  @Property({ type: TextArray })
  missingDays!: IsoDate[];
}

@Entity({ tableName: 'tier_reviews' })
export class TierReviewRow {
  /** That of the job that made it. */
  @PrimaryKey({ type: 'uuid' })
  id!: string;

  @Property({ type: serial(), autoincrement: true })
  sequence!: number;

  @Property({ type: 'integer' })
  year!: number;

  @Property({ type: 'date' })
  effectiveFrom!: IsoDate;

  @Property({ type: 'json' })
  classes!: ReviewedClass[];

  @Property({ type: 'json' })
  excesses!: TierExcess[];

  @Property({ type: 'datetime' })
  recordedAt!: Date;

  @Property({ type: 'text' })
  recordedBy!: string;

  @Property({ type: 'datetime', nullable: true })
  adoptedAt!: Date | null;

  @Property({ type: 'text', nullable: true })
  adoptedBy!: string | null;
}

export const tieringEntities = [TurnoverRow, TierReviewRow];
