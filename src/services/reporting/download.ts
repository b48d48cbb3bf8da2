import { z } from 'zod';
import type { Actor } from '../../domain/access';
import { InputError } from '../../domain/errors';
import { isDate } from '../../domain/time';
import { reportTable, ROW_KINDS } from '../../files/reports/table';
import { FORMATS, writeTable } from '../../files/reports/writing';
import type { App } from '../app';
import { requireReports } from './reports';

const options = z.strictObject({
  format: z.enum(FORMATS).default('csv'),
  rows: z.enum(ROW_KINDS).default('lines'),
  columns: z.string().optional(),
  gone: z.stringbool().default(true),
});

export interface Download {
  readonly name: string;
  readonly bytes: Buffer;
}

export async function downloadReports(app: App, actor: Actor, idOrDay: string, query: unknown): Promise<Download> {
  const parsed = options.safeParse(query);
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    const known = Object.keys(options.shape).join(', ');
    throw new InputError(`${issue?.path.join() || 'The query'}: ${issue?.message}. The options are ${known}.`);
  }
  const { format, ...layout } = parsed.data;
  const reports = await requireReports(app, await app.book.view(actor), idOrDay);
  const stem = isDate(idOrDay) ? idOrDay : `${reports[0]?.tradingDay}-${idOrDay}`;
  return {
    name: `large-open-positions-${stem}.${format}`,
    bytes: await writeTable(reportTable(reports, layout), format),
  };
}
