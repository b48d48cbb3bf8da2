import { ALL_LANES, type Lane } from './lanes';
import { QUOTAS, type Quota, type Quotas, type QuotaTerms } from './quotas';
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

const WORD: Form = { fits: (value) => !/\s/.test(value), expected: 'one word' };
const COUNT: Form = { fits: (value) => /^[1-9]\d{0,14}$/.test(value), expected: 'a whole number above 0' };
const TRUSTED_URL: Form = { fits: isTrustedUrl, expected: 'an https URL, or an http one on loopback' };

/** Whoever can alter the keys on their way can sign in as anyone. */
export function isTrustedUrl(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, hostname } = new URL(text);
  return protocol === 'https:' || (protocol === 'http:' && ['localhost', '127.0.0.1', '[::1]'].includes(hostname));
}

const itemsOf = (value: string | undefined): string[] => value?.split(',').map((item) => item.trim()) ?? [];

const listForm = (fits: (item: string) => boolean, example: string): Form => ({
  fits: (value) => itemsOf(value).every(fits),
  expected: `a list such as ${example}`,
});

const FORMS = {
  DATABASE_URL: urlForm(['postgresql', 'postgres'], 'postgresql://USER:PASSWORD@HOST:5432/DATABASE'),
  REDIS_URL: urlForm(['redis', 'rediss'], 'redis://HOST:6379'),
  HEADROOM_ADMIN_KEY: KEY,
  HEADROOM_LOG_LEVEL: { fits: (value) => LOG_LEVELS.includes(value), expected: `one of ${LOG_LEVELS.join(', ')}` },
  HEADROOM_URL: urlForm(['http', 'https'], 'http://127.0.0.1:4000'),
  HEADROOM_KEY: KEY,
  HEADROOM_LANES: listForm((item) => ALL_LANES.includes(item as Lane), ALL_LANES.join()),
  HEADROOM_CORS_ORIGINS: listForm(
    (item) => URL.canParse(item) && new URL(item).origin === item,
    'https://risk.example.com,http://localhost:5173',
  ),
  HEADROOM_OIDC_ISSUER: TRUSTED_URL,
  HEADROOM_OIDC_AUDIENCE: WORD,
  HEADROOM_OIDC_JWKS_URL: TRUSTED_URL,
  HEADROOM_OIDC_ROLE_CLAIM: WORD,
  HEADROOM_OIDC_PARTIES_CLAIM: WORD,
  HEADROOM_OIDC_ROLES: listForm(
    (item) => /^.+=(viewer|feed|operator|admin)$/i.test(item),
    'risk-desk=operator,traders=viewer',
  ),
} satisfies Record<string, Form>;

type SettingName = keyof typeof FORMS;

/** Checks a value that stands for a setting, such as a flag's. The message leaves it out, as it may be a secret. */
export function checkSetting(name: SettingName, given: string | undefined, label: string = name): string | undefined {
  return checkForm(FORMS[name], given, label);
}

function checkForm(form: Form, given: string | undefined, label: string): string | undefined {
  const value = given?.trim();
  if (!value) return undefined;
  if (!form.fits(value)) throw new SetupError(`${label} must be ${form.expected}.`);
  return value;
}

/** An empty setting is an unset one. */
export function readSetting(name: SettingName, environment: Environment = process.env): string | undefined {
  return checkSetting(name, environment[name]);
}

export interface OidcSettings {
  readonly issuer: string;
  readonly audience: string;
  /** Unset: the issuer's discovery document gives it. */
  readonly jwksUrl: string | undefined;
  readonly roleClaim: string;
  readonly partiesClaim: string;
  /** The role that each value of the role claim stands for. Empty: the values are roles. */
  readonly roles: ReadonlyMap<string, string>;
}

/** Who may reach the API, and how much they may ask of it. */
export interface ApiSettings {
  readonly quotas: Quotas;
  readonly corsOrigins: readonly string[];
  readonly oidc: OidcSettings | undefined;
}

export function readApiSettings(environment: Environment): ApiSettings {
  const quotas = Object.entries(QUOTAS).map(([quota, terms]) => [quota, readQuota(terms, environment)]);
  return {
    quotas: Object.fromEntries(quotas) as Record<Quota, number>,
    corsOrigins: itemsOf(readSetting('HEADROOM_CORS_ORIGINS', environment)),
    oidc: readOidcSettings(environment),
  };
}

function readQuota({ setting, standard, canBeRaised = true }: QuotaTerms, environment: Environment): number {
  const value = Number(checkForm(COUNT, environment[setting], setting) ?? standard);
  if (value > standard && !canBeRaised)
    throw new SetupError(`${setting} must be at most ${standard.toLocaleString('en')}.`);
  return value;
}

function readOidcSettings(environment: Environment): OidcSettings | undefined {
  const issuer = readSetting('HEADROOM_OIDC_ISSUER', environment);
  const audience = readSetting('HEADROOM_OIDC_AUDIENCE', environment);
  if (!issuer && !audience) return undefined;
  if (!issuer || !audience)
    throw new SetupError('Set both HEADROOM_OIDC_ISSUER and HEADROOM_OIDC_AUDIENCE, or neither.');
  const roles = itemsOf(readSetting('HEADROOM_OIDC_ROLES', environment)).map((item) => {
    const split = item.lastIndexOf('=');
    return [item.slice(0, split), item.slice(split + 1)] as const;
  });
  return {
    issuer,
    audience,
    jwksUrl: readSetting('HEADROOM_OIDC_JWKS_URL', environment),
    roleClaim: readSetting('HEADROOM_OIDC_ROLE_CLAIM', environment) ?? 'headroom_role',
    partiesClaim: readSetting('HEADROOM_OIDC_PARTIES_CLAIM', environment) ?? 'headroom_parties',
    roles: new Map(roles),
  };
}

export interface Settings {
  readonly databaseUrl: string | undefined;
  readonly redisUrl: string | undefined;
  readonly adminKey: string | undefined;
  readonly logLevel: string;
  /** The lanes that a worker runs. Empty for all. */
  readonly lanes: readonly Lane[];
  readonly api: ApiSettings;
}

/** What `serve` and `worker` take from the environment. */
export function readSettings(environment: Environment = process.env): Settings {
  return {
    databaseUrl: readSetting('DATABASE_URL', environment),
    redisUrl: readSetting('REDIS_URL', environment),
    adminKey: readSetting('HEADROOM_ADMIN_KEY', environment),
    logLevel: readSetting('HEADROOM_LOG_LEVEL', environment) ?? 'info',
    lanes: [...new Set(itemsOf(readSetting('HEADROOM_LANES', environment)) as Lane[])],
    api: readApiSettings(environment),
  };
}
