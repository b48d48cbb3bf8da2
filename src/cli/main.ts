#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../domain/errors';
import { releaseVersion } from '../runtime/release';
import { SetupError } from '../runtime/setup-error';
import { EXIT } from './exit';

// graphql reads it when it is first loaded, and otherwise adds a costly check to every type test.
process.env.NODE_ENV ??= 'production';

/** Only the one that is named is loaded, since loading takes longer than most of them take to run. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  serve: async () => (await import('./commands/serve.js')).serveCommand(),
  worker: async () => (await import('./commands/serve.js')).workerCommand(),
  check: async () => (await import('./commands/check.js')).checkCommand(),
  margin: async () => (await import('./commands/margin.js')).marginCommand(),
  import: async () => (await import('./commands/import.js')).importCommand(),
  job: async () => (await import('./commands/job.js')).jobCommand(),
  key: async () => (await import('./commands/key.js')).keyCommand(),
  backup: async () => (await import('./commands/backup.js')).backupCommand(),
  restore: async () => (await import('./commands/restore.js')).restoreCommand(),
};

async function run(named: string): Promise<void> {
  const program = new Command('headroom')
    .description("Room left under HKEX's position and capital-based limits")
    .version(releaseVersion())
    .enablePositionalOptions()
    .exitOverride();
  for (const [name, load] of Object.entries(COMMANDS))
    if (name === named || !Object.hasOwn(COMMANDS, named)) program.addCommand(inheriting(await load(), program));
  await program.parseAsync();
}

function inheriting(command: Command, parent: Command): Command {
  command.copyInheritedSettings(parent);
  for (const subcommand of command.commands) inheriting(subcommand, command);
  return command;
}

function report(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.CLEAR : EXIT.UNREADABLE;
    return;
  }
  console.error(error instanceof InputError || error instanceof SetupError ? error.message : error);
  process.exitCode = EXIT.UNREADABLE;
}

const [, , named = ''] = process.argv;
void run(named)
  .catch(report)
  .then(() => {
    // A service that stopped in a hurry has left connections open, which would keep it alive.
    if (named === 'serve' || named === 'worker') process.exit();
  });
