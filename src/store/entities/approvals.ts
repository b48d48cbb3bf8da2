import { Entity, Property } from '@mikro-orm/core';
import type { Decimal } from '../../domain/decimal';
import type { LimitBasis, LimitKind } from '../../domain/limits/lines';
import type { Override } from '../../domain/limits/overrides';
import type { IsoDate } from '../../domain/time';
import { ExactDecimal, RecordedRow } from './columns';

/** Its terms never change. It can only be revoked, and have notice given of its end. */
@Entity({ tableName: 'limit_overrides' })
export class OverrideRow extends RecordedRow implements Override {
  @Property({ type: 'text' })
  basis!: LimitBasis;

  @Property({ type: 'text', nullable: true })
  party!: string | null;

  @Property({ type: 'text' })
  family!: string;

  @Property({ type: 'text', nullable: true })
  kind!: LimitKind | null;

  @Property({ type: ExactDecimal, fieldName: 'limit_value' })
  limit!: Decimal;

  @Property({ type: 'date' })
  effectiveFrom!: IsoDate;

  @Property({ type: 'date', nullable: true })
  effectiveUntil!: IsoDate | null;

  @Property({ type: 'text' })
  reference!: string;

  @Property({ type: 'boolean', fieldName: 'section_4a' })
  section4A!: boolean;

  @Property({ type: 'datetime', nullable: true })
  revokedAt!: Date | null;

  @Property({ type: 'text', nullable: true })
  revokedBy!: string | null;

  @Property({ type: 'text', nullable: true })
  revocationReason!: string | null;

  @Property({ type: 'datetime', nullable: true })
  noticeGivenAt!: Date | null;
}

export const approvalEntities = [OverrideRow];
