import { Command } from 'commander';
import { InputError } from '../../domain/errors';
import { businessDateOf, parseDate } from '../../domain/time';
import { Problems } from '../../files/problems';
import { RuleFileError } from '../../files/rule-files';
import { checkAhead, checkBook, readBookFiles, type AheadResult, type FileBook } from '../../services/check';
import { checkReport, printCheckReport } from '../check-report';
import { EXIT } from '../exit';
import { addReadOptions, readOptionalSource, readSource, type ReadFlags } from '../sources';

interface CheckOptions extends ReadFlags {
  readonly date?: string;
  readonly ahead?: string;
  readonly deltas?: string;
  readonly accounts?: string;
  readonly parties?: string;
  readonly classes?: string;
  readonly rules?: string[];
  readonly json?: boolean;
}

export function checkCommand(): Command {
  const command = new Command('check')
    .description('test a position file against every limit and reporting level, with no server')
    .argument('<positions>', 'the position file')
    .option('--date <date>', 'test the book during this day session (default: as it stands now)')
    .option('--ahead <days>', 'also project the book over this many business days')
    .option('--deltas <file>', 'option deltas')
    .option('--accounts <file>', 'accounts, with their holders and kinds')
    .option('--parties <file>', 'parties, and who controls them')
    .option('--classes <file>', 'stock classes, with their limits')
    .option('--rules <file>', 'a rule file of your own; may be repeated', (file, files: string[] = []) => [
      ...files,
      file,
    ])
    .option('--json', 'print JSON in place of tables');
  return addReadOptions(command).action(check);
}

const countOf = (text: string): number => (/^\d+$/.test(text) ? Number(text) : NaN);

async function check(positions: string, options: CheckOptions): Promise<void> {
  const now = new Date();
  const date = options.date ?? businessDateOf(now);
  const problems = new Problems();
  let book: FileBook | null;
  let ahead: AheadResult | null = null;
  try {
    const files = {
      positions: readSource(positions, options),
      deltas: readOptionalSource(options.deltas, options),
      accounts: readOptionalSource(options.accounts, options),
      parties: readOptionalSource(options.parties, options),
      classes: readOptionalSource(options.classes, options),
      rules: options.rules?.map((path) => readSource(path, options)),
    };
    // With no date, a hedge that expired at today's close must not hide tonight's breach.
    book = await readBookFiles(files, parseDate(date), problems, options.date === undefined ? now : undefined);
    if (book && options.ahead !== undefined) ahead = checkAhead(book, countOf(options.ahead));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    book = null;
    if (error instanceof RuleFileError) problems.error(error.file, error.line, error.reason);
    else problems.error(null, null, error.message);
  }

  const report = checkReport(date, book && checkBook(book), problems, ahead);
  if (options.json) console.log(JSON.stringify(report, null, 2));
  else printCheckReport(report);
  const isClear =
    report.limits.every(({ status }) => status !== 'BREACH' && status !== 'UNKNOWN') && (ahead?.isClear ?? true);
  process.exitCode = !book ? EXIT.UNREADABLE : isClear ? EXIT.CLEAR : EXIT.NOT_CLEAR;
}
