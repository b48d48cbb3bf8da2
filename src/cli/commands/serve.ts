import { Command, InvalidArgumentError, Option } from 'commander';
import { parseInstant } from '../../domain/time';
import type { ServeOptions } from '../service/serve';
import type { WorkOptions } from '../service/work';
import { dataDirOption, nonEmpty } from './data-dir';

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 4000;

// The service is loaded only by the actions, so that other commands start without its packages.

export function serveCommand(): Command {
  return new Command('serve')
    .description('run the API and the workers')
    .addOption(dataDirOption())
    .option('--host <host>', 'the address to listen on', nonEmpty, DEFAULT_HOST)
    .option('--port <port>', 'the port to listen on; 0 picks a free one', parsePort, DEFAULT_PORT)
    .option('--clock <instant>', "start the service's clock at another instant, for rehearsal", (text) =>
      parseInstant(text),
    )
    .addOption(
      new Option('--demo', 'show a made-up firm on a throwaway store, with its own clock').conflicts([
        'clock',
        'workers',
      ]),
    )
    .option('--no-workers', 'run the API alone')
    .action(async (options: ServeOptions) => (await import('../service/serve.js')).serve(options));
}

export function workerCommand(): Command {
  return new Command('worker')
    .description('run the workers alone, on DATABASE_URL or on the store of a running service')
    .addOption(dataDirOption())
    .action(async (options: WorkOptions) => (await import('../service/work.js')).work(options));
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('A port is from 0 to 65535.');
  return Number(text);
}
