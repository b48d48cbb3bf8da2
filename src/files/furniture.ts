import { isBlank, textOf, type Cell } from './formats/sheet';
import type { Header } from './layout';
import { isNone, numeralOf } from './notation/numbers';

const TOTAL =
  /^[\s*=-]*(?:(?:grand |sub[- ]?)?totals?(?: (?:for|of) .+| ?[:(].*| (?:positions|contracts|rows|records|quantity))?|sum|.+ (?:sub[- ]?)?total:?|.*(?:[合總总小共][計计]|總數|总数|匯總|汇总|總和|总和)[:：]?)[\s*=-]*$/i;
const REMARK =
  /^(?:#|\/\/|\W*(?:end of |end\W*$|eof\W*$|page \d|(?:report )?(?:generated|printed|exported|created|prepared)\b|(?:notes?|source|remarks?|disclaimer) ?:|\d+ (?:rows?|records?)\b)|第 ?\d+ ?[頁页]|[報报][表告][結结完]|[備备]?[註注] ?[:：]|列印|打印|共 ?\d+ ?[筆笔條条])/i;
const RULE = /^[-=_*+:`\s]+$/;
const MAX_LABEL_LENGTH = 200;

export function isTotalLabel(text: string): boolean {
  return text.length <= MAX_LABEL_LENGTH && TOTAL.test(text);
}

/**
 * The label of a row that could not be read because it is a total. Beside its label such a row has only figures in
 * the columns that a row needs, or else the account that it sums.
 */
export function totalLabelOf(cells: readonly Cell[], { indexes, form }: Header<string>): string | undefined {
  const texts = cells.map(textOf);
  const at = texts.findIndex(isTotalLabel);
  if (at < 0) return undefined;
  const needed = form.map((column) => ({ column, index: indexes.get(column) ?? -1 }));
  const isInPlace = needed.some(({ index }) => index === at) || texts.findIndex(Boolean) === at;
  const namesNothing = needed.every(({ column, index }) => {
    const text = texts[index] ?? '';
    return isNone(text) || isTotalLabel(text) || numeralOf(text) !== null || (column === 'account' && index < at);
  });
  return isInPlace && namesNothing ? texts[at] : undefined;
}

/** A line drawn across a report. */
export function isRule(cells: readonly Cell[]): boolean {
  return cells.every((cell) => isBlank(cell) || RULE.test(textOf(cell)));
}

/** Text that stands alone in its row. */
export function loneTextOf(cells: readonly Cell[]): string | undefined {
  const [only, other] = cells.filter((cell) => !isBlank(cell));
  return other === undefined ? textOf(only) : undefined;
}

/** Only well-known wording, since other lone text may be a row that was cut or has the wrong delimiter. */
export function isRemark(text: string): boolean {
  return REMARK.test(text.slice(0, MAX_LABEL_LENGTH));
}
