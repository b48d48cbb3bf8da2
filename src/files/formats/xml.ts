import { StringDecoder } from 'node:string_decoder';
import { setImmediate } from 'node:timers/promises';
import { SaxesParser } from 'saxes';
import { FileError } from '../source';
import { slicesOf } from './slices';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Elements are named without their prefix, which differs from one writer to the next. */
export interface XmlVisitor {
  open?(name: string, attributes: Attributes): void;
  /** `text` is what the element holds, if it holds no other. */
  close?(name: string, text: string): void;
}

const MAX_DEPTH = 64;
const MAX_BYTES_BETWEEN_TAGS = 2 ** 20;

export function damagedWorkbook(): FileError {
  return new FileError('The workbook is damaged. Open it in Excel, and save it again.');
}

/** Pauses after each slice, for the caller to take what the visitor has gathered. */
export async function* walkXml(xml: Buffer, visitor: XmlVisitor): AsyncGenerator<void> {
  const [parser, decoder] = [new SaxesParser({ position: false, xmlns: false }), new StringDecoder()];
  let [text, depth, sinceTag] = ['', 0, 0];
  parser.on('opentag', ({ name, attributes }) => {
    if ((depth += 1) > MAX_DEPTH) throw damagedWorkbook();
    text = '';
    sinceTag = 0;
    visitor.open?.(name.slice(name.indexOf(':') + 1), attributes);
  });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('closetag', ({ name }) => {
    depth -= 1;
    visitor.close?.(name.slice(name.indexOf(':') + 1), text);
  });
  parser.on('error', () => {
    throw damagedWorkbook();
  });
  for (const slice of slicesOf(xml)) {
    if ((sinceTag += slice.length) > MAX_BYTES_BETWEEN_TAGS) throw damagedWorkbook();
    parser.write(decoder.write(slice));
    yield;
    await setImmediate();
  }
  parser.close();
}

export async function readXml(xml: Buffer, visitor: XmlVisitor): Promise<void> {
  const slices = walkXml(xml, visitor);
  while (!(await slices.next()).done);
}
