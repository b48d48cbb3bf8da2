import { Command } from 'commander';
import type { BackupOptions } from '../service/backups';
import { dataDirOption, nonEmpty } from './data-dir';

export function restoreCommand(): Command {
  return new Command('restore')
    .description('make a store from a backup, whole or not at all')
    .argument('<file>', 'the backup, or - for standard input', nonEmpty)
    .addOption(dataDirOption())
    .option('--replace', 'delete the store that is there')
    .action(async (file: string, options: BackupOptions) =>
      (await import('../service/backups.js')).restore(file, options),
    );
}
