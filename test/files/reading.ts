import { readPositions } from '../../src/files/kinds/positions';
import { describeProblem, Problems } from '../../src/files/problems';
import type { ReadOptions } from '../../src/files/read-options';
import type { Source } from '../../src/files/source';
import type { ReadContext, Reading } from '../../src/files/table';
import { rulebookOf } from '../support/domain';

const rulebook = rulebookOf();

export type Content = string | Uint8Array;

export const lines = (...rows: string[]) => rows.join('\n');

/** Reads a made-up file named `f` on 2026-03-10. */
export async function read<T>(
  reader: (source: Source, context: ReadContext) => Promise<T>,
  content: Content,
  options?: ReadOptions,
) {
  const problems = new Problems();
  let reading: Reading | undefined;
  const context = { rulebook, date: '2026-03-10', problems, onReading: (given) => (reading = given) };
  const value = await reader({ name: 'f', bytes: Buffer.from(content), options }, context);
  const listed = (wanted) => problems.listed.filter(({ severity }) => severity === wanted).map(describeProblem);
  return { value, reading, errors: listed('ERROR'), notices: listed('NOTICE'), isFatal: !!problems.firstFatal };
}

/** Each position as "account series long short". */
export async function positions(content: Content, options?: ReadOptions) {
  const { value, ...rest } = await read(readPositions, content, options);
  const held = [...value.accounts.values()].flatMap((account) => [...account.values()]);
  return {
    ...rest,
    skipped: [...value.skipped],
    held: held.map((p) => `${p.account} ${p.series} ${p.long} ${p.short}`),
  };
}

export const refusal = (pattern: RegExp) => ({ errors: [expect.stringMatching(pattern)] });
export const holding = (...held: string[]) => ({ errors: [], held });
