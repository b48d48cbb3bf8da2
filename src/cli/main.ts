#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../domain/errors';
import { SetupError } from '../runtime/setup-error';
import { backupCommand } from './commands/backup';
import { checkCommand } from './commands/check';
import { importCommand } from './commands/import';
import { jobCommand } from './commands/job';
import { keyCommand } from './commands/key';
import { marginCommand } from './commands/margin';
import { restoreCommand } from './commands/restore';
import { serveCommand, workerCommand } from './commands/serve';
import { EXIT } from './exit';

// graphql reads it when it is first loaded, and otherwise adds a costly check to every type test.
process.env.NODE_ENV ??= 'production';

const program = new Command('headroom').description("Room left under HKEX's position limits").exitOverride();
const services = [serveCommand(), workerCommand()];
const tools = [checkCommand(), marginCommand(), importCommand(), jobCommand(), keyCommand()];
for (const command of [...services, ...tools, backupCommand(), restoreCommand()])
  program.addCommand(inheriting(command, program));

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

void program
  .parseAsync()
  .catch(report)
  .then(() => {
    // A service that stopped in a hurry has left connections open, which would keep it alive.
    if (services.some((command) => command.name() === program.args[0])) process.exit();
  });
