import { Command } from 'commander';
import type { BackupOptions } from '../service/backups';
import { dataDirOption, nonEmpty } from './data-dir';

export function backupCommand(): Command {
  return new Command('backup')
    .description('write the whole store to a file, whether or not a service is running on it')
    .argument('<file>', 'the file to write, or - for standard output', nonEmpty)
    .addOption(dataDirOption())
    .option('--replace', 'overwrite the file if it exists')
    .action(async (file: string, options: BackupOptions) =>
      (await import('../service/backups.js')).backUp(file, options),
    );
}
