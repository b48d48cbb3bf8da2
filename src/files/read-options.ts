import { z } from 'zod';

export const ENCODINGS = ['utf-8', 'utf-16le', 'utf-16be', 'big5', 'gb18030', 'windows-1252'] as const;
export type Encoding = (typeof ENCODINGS)[number];
export const DATE_ORDERS = ['day-first', 'month-first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];
export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

const ALIASES: Record<string, string> = {
  utf8: 'utf-8',
  'utf-16': 'utf-16le',
  'big5-hkscs': 'big5',
  cp950: 'big5',
  gbk: 'gb18030',
  gb2312: 'gb18030',
  cp1252: 'windows-1252',
  latin1: 'windows-1252',
};

function choice<const T extends readonly string[]>(choices: T): z.ZodType<T[number]> {
  return z
    .string()
    .transform((text) => ALIASES[text.toLowerCase()] ?? text.toLowerCase())
    .pipe(z.enum(choices, `must be one of ${choices.join(', ')}`));
}

/** What a user may say to settle a doubt about a file. Each is worked out from the file if left out. */
export const readOptions = z.object({
  encoding: choice(ENCODINGS).optional(),
  /** A sheet of a workbook, or the key of a list in a JSON file. */
  sheet: z.string().min(1).max(256).optional(),
  /** A file in a zip archive. */
  entry: z.string().min(1).max(1024).optional(),
  /** `column=Heading,column=Heading`. A column with no heading is not read. */
  columns: z
    .string()
    .max(4096)
    .regex(/^\s*\w+\s*=[^,=]*(,\s*\w+\s*=[^,=]*)*$/, 'must look like account=Client Ref,net=Lots')
    .optional(),
  dateOrder: choice(DATE_ORDERS).optional(),
  decimalMark: choice(DECIMAL_MARKS).optional(),
});
export type ReadOptions = z.infer<typeof readOptions>;

/** The user's heading for each column that they have mapped. */
export function columnMapping({ columns }: ReadOptions): Map<string, string> {
  const pairs = columns?.split(',').map((pair) => pair.split('=')) ?? [];
  return new Map(pairs.map(([column = '', heading = '']) => [column.trim().toLowerCase(), heading.trim()]));
}

export function flagOf(option: keyof ReadOptions): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** An option as a message names it, for users of the commands and of the route alike. */
export function theOption(option: keyof ReadOptions): string {
  return `the option ${option} (${flagOf(option)})`;
}
