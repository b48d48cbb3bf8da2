import type { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { fromBuffer, type Entry, type Options, type ZipFile } from 'yauzl';
import { InputError } from '../../domain/errors';
import type { Source } from '../source';

/** One text file: the source itself, or one of those in its zip. */
export interface Member {
  readonly name: string;
  /** Its lines, some hundreds at a time. */
  lines(): AsyncIterable<string[]>;
}

const SLICE_BYTES = 1 << 16;
const MAX_LINE_LENGTH = 4096;
/** Some twenty times the size of a real day's files. */
const MAX_UNPACKED_MEGABYTES = 256;

export async function membersOf(source: Source): Promise<Member[]> {
  if (source.bytes.toString('latin1', 0, 2) !== 'PK') {
    return [{ name: source.name, lines: () => linesOf(slicesOf(source.bytes)) }];
  }
  const { zip, entries } = await listZip(source.bytes).catch(refuseDamage);
  const files = entries.filter(({ fileName }) => /\.lis$/i.test(fileName) && !fileName.startsWith('__MACOSX/'));
  if (files.length === 0) throw new InputError('The zip holds no .lis file.');
  if (files.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0) > MAX_UNPACKED_MEGABYTES * 2 ** 20) {
    throw new InputError(`The zip unpacks to over ${MAX_UNPACKED_MEGABYTES} MB. Load one day's files at a time.`);
  }
  return files.map((entry) => ({
    name: `${source.name}/${entry.fileName}`,
    lines: () => linesOf(unpacked(zip, entry)),
  }));
}

async function listZip(bytes: Buffer): Promise<{ zip: ZipFile; entries: Entry[] }> {
  const zip = await promisify<Buffer, Options, ZipFile>(fromBuffer)(bytes, {});
  const entries: Entry[] = [];
  await new Promise((resolve, reject) => {
    zip.on('entry', (entry: Entry) => entries.push(entry));
    zip.once('end', resolve).once('error', reject);
  });
  return { zip, entries };
}

async function* unpacked(zip: ZipFile, entry: Entry): AsyncGenerator<Buffer> {
  try {
    const stream = await promisify<Entry, Readable>(zip.openReadStream.bind(zip))(entry);
    let checksum = 0;
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error('its checksum does not match');
  } catch (error) {
    refuseDamage(error);
  }
}

function refuseDamage(error: unknown): never {
  const cause = error instanceof Error ? error.message : String(error);
  throw new InputError(`The zip is cut or damaged (${cause}). Download it again.`);
}

async function* slicesOf(bytes: Buffer): AsyncGenerator<Buffer> {
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
    yield bytes.subarray(start, start + SLICE_BYTES);
    await setImmediate();
  }
}

async function* linesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<string[]> {
  let rest = '';
  for await (const chunk of chunks) {
    const lines = (rest + chunk.toString('latin1')).split('\n');
    rest = lines.pop() ?? '';
    yield lines.map(withoutReturn);
    if (rest.length > MAX_LINE_LENGTH) throw new InputError('The file is not lines of text in the U2 layout.');
  }
  yield [withoutReturn(rest)];
}

function withoutReturn(line: string): string {
  return line.endsWith('\r') ? line.slice(0, -1) : line;
}
