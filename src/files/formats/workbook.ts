import { posix } from 'node:path';
import { MAX_PARTS, MAX_ROWS, tooManyRows } from '../limits';
import type { Zip } from './archives';
import type { Sheet } from './sheet';
import { numberStyleOf, TextRuns, type NumberStyle, type WorkbookTables } from './workbook-cells';
import { worksheetRows } from './worksheet';
import { damagedWorkbook, readXml } from './xml';

export const WORKBOOK_PART = 'xl/workbook.xml';
/** Excel itself allows fewer. */
const MAX_STYLES = 2 ** 16;

/** The worksheets of an xlsx file, hidden ones too. Each is unpacked when it is first read. */
export async function workbookSheets(zip: Zip): Promise<Sheet[]> {
  const parts = await readRelations(zip);
  const listed: { name: string; id: string | undefined }[] = [];
  let countsFrom1904 = false;
  await readXml(await zip.read(WORKBOOK_PART), {
    open(element, attributes) {
      if (element === 'workbookPr') countsFrom1904 ||= ['1', 'true'].includes(attributes.date1904 ?? '');
      if (element !== 'sheet') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      if (listed.push({ name: attributes.name ?? '', id }) > MAX_PARTS) throw damagedWorkbook();
    },
  });

  const partOfType = async <T>(type: string, read: (xml: Buffer) => Promise<T[]>): Promise<T[]> => {
    const part = [...parts.values()].find((candidate) => candidate.type === type);
    return part && zip.names.includes(part.path) ? read(await zip.read(part.path)) : [];
  };
  const tables: WorkbookTables = {
    strings: await partOfType('sharedStrings', readStrings),
    styles: await partOfType('styles', readStyles),
    countsFrom1904,
  };
  return listed.flatMap(({ name, id = '' }): Sheet[] => {
    const part = parts.get(id);
    if (!part) throw damagedWorkbook();
    if (part.type !== 'worksheet') return [];
    let xml: Promise<Buffer> | undefined;
    const rows: Sheet['rows'] = async function* () {
      yield* worksheetRows(await (xml ??= zip.read(part.path)), tables);
    };
    return [{ format: 'XLSX', name, rows }];
  });
}

async function readRelations(zip: Zip): Promise<Map<string, { type: string; path: string }>> {
  const parts = new Map<string, { type: string; path: string }>();
  await readXml(await zip.read('xl/_rels/workbook.xml.rels'), {
    open(element, { Id = '', Type = '', Target = '' }) {
      if (element !== 'Relationship') return;
      parts.set(Id, { type: posix.basename(Type), path: posix.resolve('/xl', Target).slice(1) });
      if (parts.size > MAX_PARTS) throw damagedWorkbook();
    },
  });
  return parts;
}

async function readStrings(xml: Buffer): Promise<string[]> {
  const strings: string[] = [];
  const runs = new TextRuns();
  await readXml(xml, {
    open: (element) => runs.open(element),
    close(element, text) {
      runs.close(element, text);
      if (element === 'si' && strings.push(runs.take()) > 2 * MAX_ROWS) throw tooManyRows();
    },
  });
  return strings;
}

async function readStyles(xml: Buffer): Promise<NumberStyle[]> {
  const patterns = new Map<number, string>();
  const ids: number[] = [];
  let section = '';
  await readXml(xml, {
    open(element, { numFmtId = '0', formatCode = '' }) {
      if (element === 'numFmts' || element === 'cellXfs') section = element;
      else if (section === 'numFmts' && element === 'numFmt') patterns.set(Number(numFmtId), formatCode);
      else if (section === 'cellXfs' && element === 'xf') ids.push(Number(numFmtId));
      if (Math.max(ids.length, patterns.size) > MAX_STYLES) throw damagedWorkbook();
    },
    close(element) {
      if (element === section) section = '';
    },
  });
  const styles = new Map([...new Set(ids)].map((id) => [id, numberStyleOf(id, patterns.get(id))]));
  return ids.map((id) => styles.get(id) ?? { shows: 'NUMBER' });
}
