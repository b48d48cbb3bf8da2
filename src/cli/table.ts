export interface TableColumn<Row> {
  readonly heading: string;
  readonly text: (row: Row) => string | null;
  /** Figures are set to the right, with their thousands marked. */
  readonly figure?: boolean;
}

const withThousands = (figure: string): string =>
  figure.replace(/(?<![.\d])\d+/g, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));

/** Chinese characters and full-width punctuation take two columns of a terminal. */
const widthOf = (cell: string): number => cell.replace(/[\p{Script=Han}\u3000-\u303f\uff01-\uff60]/gu, '  ').length;

/** A table for a person to read in a terminal. */
export function formatTable<Row>(columns: readonly TableColumn<Row>[], rows: readonly Row[]): string {
  const cells = columns.map(({ heading, text, figure }) => {
    const texts = [
      heading,
      ...rows.map((row) => text(row) ?? '-').map((cell) => (figure ? withThousands(cell) : cell)),
    ];
    const width = texts.reduce((widest, cell) => Math.max(widest, widthOf(cell)), 0);
    return texts.map((cell) => (figure ? cell.padStart(width) : cell + ' '.repeat(width - widthOf(cell))));
  });
  const lines = Array.from({ length: rows.length + 1 }, (_, index) =>
    cells
      .map((column) => column[index])
      .join('  ')
      .trimEnd(),
  );
  return lines.join('\n');
}
