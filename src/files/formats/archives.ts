import { on } from 'node:events';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { crc32, createGunzip, gunzip } from 'node:zlib';
import { fromBuffer, type Entry, type Options, type ZipFile } from 'yauzl';
import { MAX_FILE_BYTES, MAX_PARTS, tooLargeUnpacked } from '../limits';
import { FileError } from '../source';

/** What one file may still unpack to, over all its archives and their entries. */
export class Allowance {
  private left = MAX_FILE_BYTES;

  spend(bytes: number): void {
    if ((this.left -= bytes) < 0) throw tooLargeUnpacked();
  }
}

async function unlessDamaged<T>(unpack: () => Promise<T>): Promise<T> {
  try {
    return await unpack();
  } catch (error) {
    throw error instanceof FileError
      ? error
      : new FileError('The file is damaged or cut short. Save or send it again.');
  }
}

export function ungzip(bytes: Buffer, allowance: Allowance): Promise<Buffer> {
  return unlessDamaged(async () => {
    // A gzip file does not tell its true size, so it is first measured without being kept.
    let size = 0;
    for await (const chunk of createGunzip({ chunkSize: 2 ** 20 }).end(bytes) as AsyncIterable<Buffer>) {
      allowance.spend(chunk.length);
      size += chunk.length;
    }
    return promisify(gunzip)(bytes, { chunkSize: size + 64 });
  });
}

export class Zip {
  private constructor(
    private readonly file: ZipFile,
    private readonly entries: ReadonlyMap<string, Entry>,
    private readonly allowance: Allowance,
  ) {}

  static open(bytes: Buffer, allowance: Allowance): Promise<Zip> {
    return unlessDamaged(async () => {
      const file = await promisify<Buffer, Options, ZipFile>(fromBuffer)(bytes, { lazyEntries: true });
      if (file.entryCount > MAX_PARTS) throw new FileError(`The archive holds more than ${MAX_PARTS} files.`);
      const entries = new Map<string, Entry>();
      const found = on(file, 'entry', { close: ['end'] }) as AsyncIterable<[Entry]>;
      file.readEntry();
      for await (const [entry] of found) {
        if (entries.has(entry.fileName)) throw new FileError('The archive holds two files of one name. Keep one.');
        if (!entry.fileName.endsWith('/')) entries.set(entry.fileName, entry);
        file.readEntry();
      }
      return new Zip(file, entries, allowance);
    });
  }

  get names(): string[] {
    return [...this.entries.keys()];
  }

  read(name: string): Promise<Buffer> {
    return unlessDamaged(async () => {
      const entry = this.entries.get(name);
      if (!entry) throw new RangeError(`${name} is not in the archive`);
      if (entry.isEncrypted()) throw new FileError('The archive has a password. Unpack it first.');
      // yauzl fails an entry that proves longer or shorter than it says, but leaves the checksum to its caller.
      this.allowance.spend(entry.uncompressedSize);
      const bytes = Buffer.alloc(entry.uncompressedSize);
      let [length, checksum] = [0, 0];
      const stream = await promisify<Entry, Readable>(this.file.openReadStream.bind(this.file))(entry);
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        length += chunk.copy(bytes, length);
        checksum = crc32(chunk, checksum);
      }
      if (checksum !== entry.crc32) throw new RangeError(`${name} fails its checksum`);
      return bytes;
    });
  }
}
