import { entryOf } from '../domain/maps';
import { textOf, type SheetRow } from './formats/sheet';
import { listOf } from './formats/unpacking';
import { chineseWordsAmong, keyOf, USUAL_HEADINGS } from './headings';
import { MAX_COLUMNS } from './limits';
import { columnMapping, theOption, type ReadOptions } from './read-options';

export interface Layout<Column extends string> {
  /** A file must have all the columns of at least one of these. */
  readonly forms: readonly (readonly Column[])[];
  readonly optional?: readonly Column[];
  /** Other headings of a column, besides its `USUAL_HEADINGS`. Case, spaces, punctuation and script do not matter. */
  readonly synonyms?: { readonly [Name in NoInfer<Column>]?: readonly string[] };
  /** For a list that HKEX publishes, with sections, footnotes and a sheet for each language. */
  readonly isPublishedList?: boolean;
}

/** A row taken as the names of the columns. */
export interface Header<Column extends string> {
  readonly line: number;
  readonly headings: readonly string[];
  readonly indexes: ReadonlyMap<Column, number>;
  /** Further headings that could mean the column. */
  readonly rivals: ReadonlyMap<Column, readonly number[]>;
  /** The columns that were found by their own name or by the user's mapping, and so outrank their rivals. */
  readonly certain: ReadonlySet<Column>;
  /** The places of the headings that mean no column. */
  readonly unread: readonly number[];
  /** What the nearest form still lacks. */
  readonly missing: readonly Column[];
  /** The columns of that form. */
  readonly form: readonly Column[];
}

const MAX_HEADING_LENGTH = 200;
const [MAPPED, NAMED, SYNONYM] = [0, 1, 2];

/** Tells which of a layout's columns each heading means. */
export class HeaderReader<Column extends string> {
  readonly chineseWords: readonly string[];
  readonly mapping: ReadonlyMap<string, string>;
  private readonly meanings = new Map<string, { column: Column; rank: number }>();

  constructor(
    readonly layout: Layout<Column>,
    options: ReadOptions,
  ) {
    this.mapping = columnMapping(options);
    const all = [...new Set([...layout.forms.flat(), ...(layout.optional ?? [])])];
    const columns = all.filter((column) => this.mapping.get(column) !== '');
    const known: string[] = [];
    const learn = (rank: number, headingsOf: (column: Column) => readonly (string | undefined)[] | undefined): void => {
      for (const column of columns) {
        for (const heading of headingsOf(column) ?? []) {
          if (heading === undefined || keyOf(heading) === '') continue;
          entryOf(this.meanings, keyOf(heading), () => ({ column, rank }));
          known.push(heading);
        }
      }
    };
    learn(MAPPED, (column) => [this.mapping.get(column)]);
    learn(NAMED, (column) => [column]);
    learn(SYNONYM, (column) => layout.synonyms?.[column]);
    learn(SYNONYM, (column) => USUAL_HEADINGS[column]);
    this.chineseWords = chineseWordsAmong(known);
  }

  read({ line, cells }: SheetRow): Header<Column> {
    const headings = cells.slice(0, MAX_COLUMNS + 1).map(textOf);
    const found = new Map<Column, { index: number; rank: number }[]>();
    const unread: number[] = [];
    headings.forEach((heading, index) => {
      const meaning = this.meaningOf(heading);
      if (meaning) entryOf(found, meaning.column, () => []).push({ index, rank: meaning.rank });
      else unread.push(index);
    });

    const [indexes, rivals, certain] = [new Map<Column, number>(), new Map<Column, number[]>(), new Set<Column>()];
    for (const [column, matches] of found) {
      const [best, ...others] = matches.sort((a, b) => a.rank - b.rank);
      if (!best) continue;
      indexes.set(column, best.index);
      const standing = others.filter(({ rank }) => best.rank !== MAPPED || rank === MAPPED).map(({ index }) => index);
      if (standing.length > 0) rivals.set(column, standing);
      if (best.rank < (others[0]?.rank ?? SYNONYM)) certain.add(column);
    }
    const [nearest = { form: [], missing: [] }] = this.layout.forms
      .map((form) => ({ form, missing: form.filter((column) => !indexes.has(column)) }))
      .sort((a, b) => a.missing.length - b.missing.length);
    return { line, headings, indexes, rivals, certain, unread, ...nearest };
  }

  /** Says what the likeliest header of a file lacks. */
  describeLack({ headings, missing, form }: Header<Column>): string {
    const example = `${missing[0]}=Your heading`;
    return (
      `The header must name the columns ${form.join(', ')}, but lacks ${missing.join(', ')}. ` +
      `It has ${listOf(headings.filter(Boolean))}. Rename the columns, or map them with ${theOption('columns')}, like ${example}.`
    );
  }

  /** A heading in two languages counts if both mean the same column. */
  private meaningOf(heading: string): { column: Column; rank: number } | undefined {
    if (heading.length > MAX_HEADING_LENGTH) return undefined;
    const key = keyOf(heading);
    const whole = this.meanings.get(key);
    if (whole || !/\p{Script=Han}/u.test(key)) return whole;
    const [english, chinese] = [/\p{Script=Han}/gu, /\P{Script=Han}/gu].map((other) =>
      this.meanings.get(key.replace(other, '')),
    );
    return english?.column === chinese?.column ? english : undefined;
  }
}
