import { format, getFormatDateInfo, getFormatFromId, getFormatInfo } from 'numfmt';
import { decimal } from '../../domain/decimal';
import { DAY_MS } from '../../domain/time';
import type { Cell } from './sheet';
import { damagedWorkbook } from './xml';

/** What a cell's format says that its number stands for. */
export type NumberStyle =
  | { readonly shows: 'NUMBER' | 'PERCENT' | 'MONTH' | 'DATE' | 'INSTANT' | 'TIME' }
  | { readonly shows: 'CODE'; readonly pattern: string };

export interface WorkbookTables {
  readonly strings: readonly string[];
  readonly styles: readonly NumberStyle[];
  readonly countsFrom1904: boolean;
}

/** A cell as the sheet's XML has it. */
export interface StoredCell {
  readonly type: string;
  readonly style: number;
  value: string | null;
  isFormula: boolean;
}

const MAX_PATTERN_LENGTH = 255;
/** Excel shows, and compares, this many digits. Any more in a formula's result are the noise of floats. */
const EXCEL_DIGITS = 15;
const DAYS_TO_1970 = { from1900: 25_569, from1904: 24_107 };
const LAST_SERIAL = 2_900_000;

export function numberStyleOf(id: number, stated: string | undefined): NumberStyle {
  try {
    // The built-in formats from 27 on differ by language, and those of Chinese are the ones likely here.
    const pattern = (stated ?? getFormatFromId(id, 'zh-TW')).slice(0, MAX_PATTERN_LENGTH);
    const { isDate, isPercent } = getFormatInfo(pattern);
    if (isDate) {
      const { year, month, day, hours } = getFormatDateInfo(pattern);
      if (!year && !month && !day) return { shows: 'TIME' };
      return { shows: hours ? 'INSTANT' : day ? 'DATE' : 'MONTH' };
    }
    if (isPercent) return { shows: 'PERCENT' };
    const digits = pattern.split(';')[0]?.replace(/"[^"]*"|[\\_].|[- ]/g, '') ?? '';
    return /^#*00+$/.test(digits) ? { shows: 'CODE', pattern } : { shows: 'NUMBER' };
  } catch {
    return { shows: 'NUMBER' };
  }
}

export function cellOf({ type, style, value, isFormula }: StoredCell, tables: WorkbookTables): Cell {
  if (value === null || (value === '' && type !== 'str')) {
    return isFormula
      ? { text: '', fault: 'is a formula with no saved result. Open the file in Excel, and save it' }
      : '';
  }
  switch (type) {
    case 's': {
      const text = tables.strings[Number(value)];
      if (text === undefined) throw damagedWorkbook();
      return text;
    }
    case 'b':
      return value === '1' ? 'TRUE' : 'FALSE';
    case 'e':
      return { text: value, fault: `is the error ${value.slice(0, 20)}. Mend its formula` };
    case 'n':
      return numberCell(value, isFormula, tables.styles[style] ?? { shows: 'NUMBER' }, tables);
    default:
      return value;
  }
}

function numberCell(stored: string, isFormula: boolean, style: NumberStyle, tables: WorkbookTables): Cell {
  const float = Number(stored);
  if (!Number.isFinite(float)) return { text: stored, fault: 'is not a number. Type it again' };
  // Excel stores 0.55 as 0.55000000000000004. The shortest text that gives the same float is what was typed.
  const number = /^-?\d+$/.test(stored)
    ? stored
    : decimal(isFormula ? float.toPrecision(EXCEL_DIGITS) : float).toFixed();
  switch (style.shows) {
    case 'NUMBER':
      return { text: number, number };
    case 'PERCENT':
      return { text: `${decimal(number).times(100).toFixed()}%`, number };
    case 'CODE':
      return { text: /^\d{1,15}$/.test(number) ? format(style.pattern, float) : number, number };
    default:
      if (float < 0 || float > LAST_SERIAL) return { text: number, fault: 'is shown as a date, but is none' };
      return dateText(float, style.shows, tables.countsFrom1904);
  }
}

function dateText(serial: number, shows: NumberStyle['shows'], countsFrom1904: boolean): string {
  const days = serial - (countsFrom1904 ? DAYS_TO_1970.from1904 : DAYS_TO_1970.from1900);
  const [date = '', time = ''] = new Date(Math.round(days * DAY_MS)).toISOString().split(/T|\.000Z|Z/);
  if (shows === 'TIME' && serial < 1) return time;
  if (shows === 'MONTH' && date.endsWith('-01')) return date.slice(0, 7);
  return shows !== 'INSTANT' && Number.isInteger(serial) ? date : `${date} ${time}`;
}

/** Joins the runs of a string, without the phonetic guides that may stand among them. */
export class TextRuns {
  private text = '';
  private isPhonetic = false;

  open(element: string): void {
    if (element === 'rPh') this.isPhonetic = true;
  }

  close(element: string, text: string): void {
    if (element === 'rPh') this.isPhonetic = false;
    else if (element === 't' && !this.isPhonetic) this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  }
}
