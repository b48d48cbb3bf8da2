import { InputError, quoted } from '../../domain/errors';

/** As much of a JSON Schema as a command line needs. */
export interface ParameterSchema {
  readonly type?: string;
  readonly description?: string;
  readonly items?: ParameterSchema;
  readonly properties?: Readonly<Record<string, ParameterSchema>>;
  readonly required?: readonly string[];
}

/** Each argument is NAME=VALUE or a JSON object. The schema says which values are text, so `code=700` stays text. */
export function parseJobParameters(args: readonly string[], schema: ParameterSchema = {}): Record<string, unknown> {
  const entries = args.flatMap((arg): [string, unknown][] => {
    const object = arg.trimStart().startsWith('{') ? parseJson(arg) : undefined;
    if (object) return Object.entries(object);
    const [, name, text] = /^(\w+)=(.*)$/s.exec(arg) ?? [];
    if (name === undefined || text === undefined)
      throw new InputError(`${quoted(arg)} is not a parameter. Give NAME=VALUE, or a JSON object.`);
    return [[name, parseValue(text, schema.properties?.[name])]];
  });
  const repeated = entries.find(([name], index) => entries.findIndex(([other]) => other === name) < index);
  if (repeated) throw new InputError(`The parameter ${quoted(repeated[0])} is given twice. Keep one.`);
  return Object.fromEntries(entries);
}

function parseValue(text: string, { type, items }: ParameterSchema = {}): unknown {
  if (type === 'string') return text;
  if (type === 'array' && !text.startsWith('[')) return text.split(',').map((item) => parseValue(item, items));
  const value = parseJson(text);
  return value === undefined ? text : value;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function describeParameters({ properties = {}, required = [] }: ParameterSchema): string[] {
  return Object.entries(properties).map(([name, { type = 'value', description }]) =>
    [`${name}=${type.toUpperCase()}`, required.includes(name) ? '' : '(optional)', description]
      .filter(Boolean)
      .join(' '),
  );
}
