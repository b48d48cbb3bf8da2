import { BigIntType, PrimaryKey, Property, Type } from '@mikro-orm/core';
import { decimal, type Decimal } from '../../domain/decimal';

/** An unconstrained `numeric`. MikroORM's own decimal type rounds to a scale, and compares through floats. */
export class ExactDecimal extends Type<Decimal | null, string | null> {
  override convertToDatabaseValue(value: Decimal | string | null): string | null {
    return value == null ? null : decimal(value.toString()).toFixed();
  }

  override convertToJSValue(value: string | null): Decimal | null {
    return value == null ? null : decimal(value);
  }

  override getColumnType(): string {
    return 'numeric';
  }

  compareAs(): string {
    return 'string';
  }
}

export const serial = (): BigIntType<'number'> => new BigIntType('number');

/** A row that is never changed, with who added it and when. */
export abstract class RecordedRow {
  @PrimaryKey({ type: serial(), autoincrement: true })
  id!: number;

  @Property({ type: 'datetime' })
  recordedAt!: Date;

  @Property({ type: 'text' })
  recordedBy!: string;
}
