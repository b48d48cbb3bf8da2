import { SetupError } from './setup-error';

const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];

type Environment = Readonly<Record<string, string | undefined>>;

interface Form {
  readonly fits: (value: string) => boolean;
  readonly expected: string;
}

const urlForm = (protocols: readonly string[], example: string): Form => ({
  // PostgreSQL's URLs may name a user and no host, which URL does not take.
  fits: (value) => protocols.some((name) => value.startsWith(`${name}://`)) && URL.canParse(value.replace('@/', '@_/')),
  expected: `a URL such as ${example}`,
});

const KEY: Form = { fits: (value) => /^[!-~]+$/.test(value), expected: 'printable ASCII with no spaces' };

const FORMS = {
  DATABASE_URL: urlForm(['postgresql', 'postgres'], 'postgresql://USER:PASSWORD@HOST:5432/DATABASE'),
  REDIS_URL: urlForm(['redis', 'rediss'], 'redis://HOST:6379'),
  HEADROOM_ADMIN_KEY: KEY,
  HEADROOM_LOG_LEVEL: { fits: (value) => LOG_LEVELS.includes(value), expected: `one of ${LOG_LEVELS.join(', ')}` },
  HEADROOM_URL: urlForm(['http', 'https'], 'http://127.0.0.1:4000'),
  HEADROOM_KEY: KEY,
} satisfies Record<string, Form>;

type SettingName = keyof typeof FORMS;

/** Checks a value that stands for a setting, such as a flag's. The message leaves it out, as it may be a secret. */
export function checkSetting(name: SettingName, given: string | undefined, label: string = name): string | undefined {
  const value = given?.trim();
  if (!value) return undefined;
  if (!FORMS[name].fits(value)) throw new SetupError(`${label} must be ${FORMS[name].expected}.`);
  return value;
}

/** An empty setting is an unset one. */
export function readSetting(name: SettingName, environment: Environment = process.env): string | undefined {
  return checkSetting(name, environment[name]);
}

export interface Settings {
  readonly databaseUrl: string | undefined;
  readonly redisUrl: string | undefined;
  readonly adminKey: string | undefined;
  readonly logLevel: string;
}

/** What `serve` and `worker` take from the environment. */
export function readSettings(environment: Environment = process.env): Settings {
  return {
    databaseUrl: readSetting('DATABASE_URL', environment),
    redisUrl: readSetting('REDIS_URL', environment),
    adminKey: readSetting('HEADROOM_ADMIN_KEY', environment),
    logLevel: readSetting('HEADROOM_LOG_LEVEL', environment) ?? 'info',
  };
}
