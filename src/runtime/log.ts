import { destination, pino, stdTimeFunctions, type DestinationStream, type Logger } from 'pino';

export type Log = Logger;

export interface LogOptions {
  /** Values to hide, beyond those that can be told by their form. */
  readonly secrets?: readonly (string | undefined)[];
  /** Standard error by default, which leaves standard output to what a command prints for people. */
  readonly stream?: DestinationStream;
}

/** Connection strings, credentials in a header, keys and tokens. */
const SECRET_FORMS =
  /\b(?:postgres(?:ql)?|rediss?):\/\/[^\s"\\]+|\b(?:Bearer|Basic) [\w.~+/=-]{8,}|\bhr_[\w-]{20,}|\beyJ[\w-]+\.[\w.-]+/g;
/** Hiding a shorter one would blot out ordinary words, and so give it away. */
const MIN_SECRET_LENGTH = 8;
const HIDDEN = '[hidden]';

/** JSON lines. Log a failure as `err`: it is then reduced to what is safe to keep. */
export function createLog(level: string, { secrets = [], stream = destination(2) }: LogOptions = {}): Log {
  const known = secrets.flatMap((secret = '') =>
    secret.length < MIN_SECRET_LENGTH ? [] : JSON.stringify(secret).slice(1, -1),
  );
  const hideSecrets = (line: string): string =>
    known.reduce((text, secret) => text.replaceAll(secret, HIDDEN), line).replace(SECRET_FORMS, HIDDEN);
  return pino(
    {
      level,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: summaryOf },
      hooks: {
        // Given no message, pino would take the error's own as it is.
        logMethod(args, write) {
          write.apply(this, args.length === 1 && typeof args[0] === 'object' ? [args[0], 'a failure'] : args);
        },
        streamWrite: hideSecrets,
      },
    },
    stream,
  );
}

type Failure = Partial<Record<'name' | 'message' | 'stack' | 'code' | 'severity' | 'table' | 'constraint', string>>;

/** The kind of failure, and the one line of this program that it came from. Drivers attach far more than that. */
function summaryOf(error: unknown): object {
  if (typeof error !== 'object' || error === null) return { message: String(error) };
  const { name, code, table, constraint, stack } = error as Failure;
  const at = /^ +at (?!.*node_modules).*[/\\]((?:src|workers)[/\\].+:\d+):\d+\)?$/m.exec(stack ?? '')?.[1];
  return { type: name, code, message: messageOf(error), table, constraint, at };
}

/** The ORM puts the statement before the cause and PostgreSQL's details after it. Both hold the data. */
function messageOf({ message = '', code, severity }: Failure): string {
  if (severity && code?.startsWith('22')) return 'PostgreSQL refused a value';
  if (!severity && !/^\s*(select|insert|update|delete|with)\b/i.test(message)) return message;
  const [withoutDetails = ''] = message.split(/\n? - (?:detail|hint):/);
  return withoutDetails.split(' - ').at(-1) ?? '';
}
