import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import type { ReadOptions } from '../../files/read-options';
import type { ImportOptions } from '../../services/imports/job';
import { clientCommand, connect } from '../client/command';
import { reportJob, type FollowOptions } from '../client/job-report';
import { addReadOptions, readOptionsFor, readSource, type ReadFlags } from '../sources';

type Flag = Exclude<keyof ImportOptions, keyof ReadOptions>;

/** A flag for each option of `POST /imports/KIND`. The type makes a new option fail to compile until it has one. */
const FLAGS: Record<Flag, [flag: string, description: string]> = {
  date: ['--date <date>', "the file's date; for positions, as at that day's close"],
  asAt: ['--as-at <instant>', 'the instant that a position file speaks of (default: now)'],
  allAccounts: ['--all-accounts', 'also empty the accounts that a position file leaves out'],
  dryRun: ['--dry-run', 'report what would change, and change nothing'],
  skipBadRows: ['--skip-bad-rows', 'take the good rows; of positions, the accounts with no bad row'],
  name: ['--name <name>', "what messages call the file; a rule file is stored under it (default: the file's name)"],
};

type Options = FollowOptions & ReadFlags & Partial<Record<Flag, string | boolean>>;

export function importCommand(): Command {
  const command = clientCommand('import', 'load a file into a running service, whole or not at all')
    .argument('<kind>', 'what the file holds, such as positions, fills, deltas, parties, accounts, classes or rules')
    .argument('<file>', 'the file, or - for standard input');
  for (const [flag, description] of Object.values(FLAGS)) command.option(flag, description);
  return addReadOptions(command.option('--no-wait', 'print the job once it is queued')).action(importFile);
}

async function importFile(kind: string, file: string, options: Options): Promise<void> {
  const client = connect(options);
  const query: Record<string, string> = { ...readOptionsFor(file, options) };
  if (file !== '-') query.name = basename(file);
  for (const name of Object.keys(FLAGS) as Flag[]) if (options[name] !== undefined) query[name] = String(options[name]);
  const bytes = file === '-' ? await buffer(process.stdin) : readSource(file).bytes;
  await reportJob(client, await client.upload(kind, bytes, query), options);
}
