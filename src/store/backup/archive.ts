import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { z } from 'zod';
import { InputError } from '../../domain/errors';
import { codeOf, reasonOf } from '../../runtime/setup-error';

/*
 * A backup is one gzip stream of sections: a header, each table's rows as COPY writes them, and the row counts.
 * A form feed ends each section, since COPY and JSON both escape it.
 */
export const SECTION_END = '\f';
export const FORMAT = 'headroom-backup';
export const FORMAT_VERSION = 1;
const MAX_JSON_BYTES = 1 << 20;
const NOT_GZIP = 'incorrect header check';

const signatureSchema = z.looseObject({ format: z.literal(FORMAT), formatVersion: z.int(), release: z.string() });
const headerSchema = signatureSchema.extend({
  takenAt: z.string(),
  migrations: z.array(z.string()).min(1),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
  /** The last value of each sequence that has given one. */
  sequences: z.record(z.string(), z.string()),
});
const rowCountsSchema = z.record(z.string(), z.int());

export type Header = z.infer<typeof headerSchema>;
export type Table = Header['tables'][number];
export type RowCounts = z.infer<typeof rowCountsSchema>;

export const jsonSection = (value: Header | RowCounts): string => `${JSON.stringify(value)}\n${SECTION_END}`;

/** Reads a backup once, from its start to its end. */
export class ArchiveReader {
  private readonly chunks: AsyncIterator<Buffer, undefined>;
  private held: Buffer = Buffer.alloc(0);

  constructor(
    source: Readable,
    private readonly name: string,
  ) {
    // An error of either stream reaches whoever reads the last.
    this.chunks = pipeline(source, createGunzip({ chunkSize: 1 << 18 }), () => undefined)[Symbol.asyncIterator]();
  }

  async header(): Promise<Header> {
    const signature = signatureSchema.safeParse(await this.json()).data;
    if (!signature) throw this.foreign();
    if (signature.formatVersion > FORMAT_VERSION) throw this.newer(signature, `format ${signature.formatVersion}`);
    const header = headerSchema.safeParse(signature).data;
    if (!header) throw this.damaged('its header is incomplete');
    return header;
  }

  async *section(): AsyncGenerator<Buffer> {
    for (;;) {
      const end = this.held.indexOf(SECTION_END);
      const part = end < 0 ? this.held : this.held.subarray(0, end);
      this.held = this.held.subarray(part.length + 1);
      if (part.length > 0) yield part;
      if (end >= 0) return;
      const next = await this.next();
      if (!next) throw this.damaged('it ends too soon');
      this.held = next;
    }
  }

  async skipSection(): Promise<void> {
    for (const parts = this.section(); !(await parts.next()).done;);
  }

  /** The last section. Reading on to the very end is what makes gzip test its checksum. */
  async rowCounts(): Promise<RowCounts> {
    const counts = rowCountsSchema.safeParse(await this.json()).data;
    if (!counts || this.held.length > 0 || (await this.next())) throw this.damaged('it does not end as a backup does');
    return counts;
  }

  damaged(reason: string): InputError {
    return new InputError(`${this.name} is damaged or cut short: ${reason}. Nothing was restored. Use another copy.`);
  }

  newer({ release }: { release: string }, sign: string): InputError {
    return new InputError(
      `${this.name} was made by a newer Headroom (${release}, with ${sign}). Upgrade Headroom to restore it.`,
    );
  }

  private foreign(): InputError {
    return new InputError(`${this.name} is not a backup. Give a file just as \`headroom backup\` wrote it.`);
  }

  private async next(): Promise<Buffer | undefined> {
    try {
      return (await this.chunks.next()).value;
    } catch (error) {
      if (!codeOf(error)?.startsWith('Z_')) throw error;
      throw reasonOf(error) === NOT_GZIP ? this.foreign() : this.damaged(reasonOf(error));
    }
  }

  /** Null if the section is not JSON. */
  private async json(): Promise<unknown> {
    let bytes = Buffer.alloc(0);
    for await (const part of this.section()) {
      bytes = Buffer.concat([bytes, part]);
      if (bytes.length > MAX_JSON_BYTES || bytes.indexOf('{') !== 0) return null;
    }
    try {
      return JSON.parse(bytes.toString());
    } catch {
      return null;
    }
  }
}
