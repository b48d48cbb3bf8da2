import { Entity, PrimaryKey, Property } from '@mikro-orm/core';
import type { Decimal } from '../../domain/decimal';
import type { Cause } from '../../domain/events';
import type { LimitBasis, LimitKind } from '../../domain/limits/lines';
import { ExactDecimal, serial } from './columns';

/** One episode over one limit. */
@Entity({ tableName: 'breaches' })
export class BreachRow {
  @PrimaryKey({ type: 'uuid' })
  id!: string;

  @Property({ type: serial(), autoincrement: true })
  sequence!: number;

  @Property({ type: 'text' })
  party!: string;

  @Property({ type: 'text', nullable: true })
  family!: string | null;

  @Property({ type: 'text' })
  kind!: LimitKind;

  @Property({ type: 'text' })
  basis!: LimitBasis;

  @Property({ type: 'text', nullable: true })
  bucket!: string | null;

  /** As it stood when the breach opened. */
  @Property({ type: ExactDecimal, nullable: true, fieldName: 'limit_value' })
  limit!: Decimal | null;

  @Property({ type: 'datetime' })
  openedAt!: Date;

  @Property({ type: 'json' })
  cause!: Cause;

  @Property({ type: ExactDecimal })
  peak!: Decimal;

  @Property({ type: 'datetime' })
  peakAt!: Date;

  @Property({ type: 'datetime', nullable: true })
  closedAt!: Date | null;

  @Property({ type: 'json', nullable: true })
  closingCause!: Cause | null;

  @Property({ type: 'datetime', nullable: true })
  acknowledgedAt!: Date | null;

  @Property({ type: 'text', nullable: true })
  acknowledgedBy!: string | null;

  @Property({ type: 'text', nullable: true })
  note!: string | null;
}
