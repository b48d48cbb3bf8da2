import { InvalidArgumentError, Option } from 'commander';

export function dataDirOption(): Option {
  return new Option('--data-dir <dir>', 'the folder of the embedded store, used unless DATABASE_URL is set')
    .argParser(nonEmpty)
    .default('.headroom');
}

/** An empty host would mean every address, and an empty folder the current one. */
export function nonEmpty(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It must not be empty.');
  return text;
}
