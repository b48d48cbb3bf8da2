import { availableParallelism, cpus, totalmem } from 'node:os';
import type { Figure, Unit } from './scenario';

const rounded = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });
const amount = (value: number, unit: Unit): string => `${rounded(value)}${unit === '/s' ? '' : ' '}${unit}`;

function cellsOf({ work, unit, value, baseline, target }: Figure): string[] {
  const judged = baseline ? value / baseline.value : value;
  const cells = [work, amount(value, unit)];
  cells.push(...(baseline ? [`${amount(baseline.value, unit)}, ${baseline.name}`, judged.toFixed(2)] : ['', '']));
  if (!target) return [...cells, '', ''];
  const [sign, bound, met] =
    'atLeast' in target
      ? ['≥', target.atLeast, judged >= target.atLeast]
      : ['≤', target.atMost, judged <= target.atMost];
  const verdict = Number.isNaN(judged) ? 'not measured' : met ? 'met' : 'missed';
  return [...cells, `${sign} ${baseline ? bound : amount(bound, unit)}`, verdict];
}

/** In Markdown, as the manual has it. */
export function tableOf(figures: readonly Figure[]): string {
  const header = ['Work', 'Figure', 'Baseline', 'Ratio', 'Target', 'Result'];
  const rows = figures.map(cellsOf);
  const widths = header.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column]?.length ?? 0)));
  return [header, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`)
    .join('\n');
}

export function describeMachine(postgresVersion: string): string {
  const hardware = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${hardware}, ${process.platform} ${process.arch}, Node ${process.versions.node}, PostgreSQL ${postgresVersion}`;
}
