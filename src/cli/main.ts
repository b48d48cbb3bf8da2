#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../domain/errors';
import { checkCommand } from './commands/check';
import { serveCommand } from './commands/serve';
import { EXIT } from './exit';

const program = new Command('headroom').description("Room left under HKEX's position limits").exitOverride();
for (const command of [serveCommand(), checkCommand()]) program.addCommand(command.copyInheritedSettings(program));

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.CLEAR : EXIT.UNREADABLE;
    return;
  }
  console.error(error instanceof InputError ? error.message : error);
  process.exitCode = EXIT.UNREADABLE;
});
