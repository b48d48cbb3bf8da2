import { Command } from 'commander';
import { checkSetting, readSetting } from '../../runtime/settings';
import { SetupError } from '../../runtime/setup-error';
import { DEFAULT_HOST, DEFAULT_PORT } from '../commands/serve';
import { ServiceClient } from './service-client';

const DEFAULT_URL = `http://${DEFAULT_HOST}:${DEFAULT_PORT}`;

export interface ClientOptions {
  readonly url?: string;
  readonly key?: string;
  readonly json?: boolean;
}

/** A command that talks to a running service. */
export function clientCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .option('--url <url>', `the service's address (default: HEADROOM_URL, or ${DEFAULT_URL})`)
    .option('--key <key>', 'an API key (default: HEADROOM_KEY, or HEADROOM_ADMIN_KEY)')
    .option('--json', 'print JSON');
}

export function connect(options: ClientOptions): ServiceClient {
  const url = checkSetting('HEADROOM_URL', options.url, '--url') ?? readSetting('HEADROOM_URL') ?? DEFAULT_URL;
  const key =
    checkSetting('HEADROOM_KEY', options.key, '--key') ??
    readSetting('HEADROOM_KEY') ??
    readSetting('HEADROOM_ADMIN_KEY');
  if (!key) throw new SetupError('Set HEADROOM_KEY or give --key. The service shows an admin key at its first start.');
  return new ServiceClient(url, key);
}

export function print<T>({ json }: ClientOptions, value: T, describe: (value: T) => string): void {
  console.log(json ? JSON.stringify(value, null, 2) : describe(value));
}

/** The parser of an option that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** `new-day` is how a command line spells NEW_DAY. */
export function asEnumValue(text: string): string {
  return text.toUpperCase().replaceAll('-', '_');
}

/** An instant of the API's, which is in Hong Kong time, to the second. */
export function shortInstant(instant: string): string {
  return instant.slice(0, 19).replace('T', ' ');
}
