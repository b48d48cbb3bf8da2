import 'reflect-metadata';
import { Field, ObjectType, registerEnumType } from 'type-graphql';

export type TypeOf = NonNullable<Parameters<typeof Field>[0]>;

/** An object type. Its plain fields are read straight off the object, which keeps large answers fast. */
export function Shape(name: string, description: string): ClassDecorator {
  return ObjectType(name, { description, simpleResolvers: true });
}

/** A field, input or argument that is never null. */
export function Has(type: TypeOf, description: string): PropertyDecorator {
  return Field(type, { description });
}

export function MayHave(type: TypeOf, description: string, defaultValue?: unknown): PropertyDecorator {
  return Field(type, { description, nullable: true, defaultValue });
}

/** Given a domain type, the compiler checks that the enum has and describes each of its values. */
export function enumType<Value extends string>(
  name: string,
  description: string,
  values: Record<Value, string>,
  internalValueOf: (value: string) => string = String,
): object {
  const entries = Object.entries<string>(values);
  const members = Object.fromEntries(entries.map(([value]) => [value, internalValueOf(value)]));
  const valuesConfig = Object.fromEntries(entries.map(([value, meaning]) => [value, { description: meaning }]));
  registerEnumType(members, { name, description, valuesConfig });
  return members;
}
