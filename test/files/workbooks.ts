import { strToU8, zipSync } from 'fflate';

/** Text, a number, or the XML of a cell's attributes and content. */
export type TestCell = string | number | { attributes?: string; xml: string };

export interface TestSheet {
  rows: TestCell[][];
  merges?: string[];
  hiddenRows?: number[];
}

const FORMATS = { plain: 'General', padded: '00000', date: 'd/m/yyyy', month: 'mmm\\-yy', percent: '0.0%' };

export function styled(format: keyof typeof FORMATS, value: number | string): TestCell {
  return { attributes: `s="${Object.keys(FORMATS).indexOf(format)}"`, xml: `<v>${value}</v>` };
}

export function zipOf(files: Record<string, string | Uint8Array>) {
  const entries = Object.entries(files).map(([name, file]) => [name, typeof file === 'string' ? strToU8(file) : file]);
  return Buffer.from(zipSync(Object.fromEntries(entries)));
}

const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** Spells out the XML, since no library writes the faults that the tests need. */
export function workbookOf(sheets: Record<string, TestSheet>, properties = '') {
  const strings: string[] = [];
  const cellXml = (cell: TestCell, at: string) => {
    if (cell === '') return '';
    if (typeof cell === 'string') return `<c r="${at}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
    const { attributes = '', xml } = typeof cell === 'number' ? { xml: `<v>${cell}</v>` } : cell;
    return `<c r="${at}" ${attributes}>${xml}</c>`;
  };
  const sheetXml = ({ rows, merges = [], hiddenRows = [] }: TestSheet) => {
    const data = rows.map((cells, index) => {
      const inner = cells.map((cell, column) => cellXml(cell, `${String.fromCharCode(65 + column)}${index + 1}`));
      return `<row r="${index + 1}" hidden="${+hiddenRows.includes(index + 1)}">${inner.join('')}</row>`;
    });
    const merged = merges.map((range) => `<mergeCell ref="${range}"/>`).join('');
    return `<worksheet><sheetData>${data.join('')}</sheetData><mergeCells>${merged}</mergeCells></worksheet>`;
  };
  const names = Object.keys(sheets);
  const relation = (id: string, type: string) => `<Relationship Id="${id}" Type="x/${type}" Target="${id}.xml"/>`;
  const patterns = Object.values(FORMATS);
  return zipOf({
    ...Object.fromEntries(names.map((name, index) => [`xl/s${index}.xml`, sheetXml(sheets[name])])),
    'xl/workbook.xml': `<workbook xmlns:r="r"><workbookPr ${properties}/><sheets>${names.map((name, index) => `<sheet name="${name}" r:id="s${index}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, index) => relation(`s${index}`, 'worksheet')).join('')}${relation('text', 'sharedStrings')}${relation('styles', 'styles')}</Relationships>`,
    'xl/text.xml': `<sst>${strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${patterns.map((code, index) => `<numFmt numFmtId="${164 + index}" formatCode="${code}"/>`).join('')}</numFmts><cellXfs>${patterns.map((_, index) => `<xf numFmtId="${164 + index}"/>`).join('')}</cellXfs></styleSheet>`,
  });
}

export const sheetOf = (...rows: TestCell[][]) => workbookOf({ Sheet1: { rows } });
