import { useCallback, useState, type ReactNode } from 'react';
import { figure } from '../../format/decimal';
import { date, day } from '../../format/time';
import { words } from '../../format/words';
import { TONES } from '../../kit/badges';
import { exposureText } from '../../kit/usage';
import type { Day } from './timeline';

const HEIGHT = 220;
const MARGIN = { top: 20, right: 8, bottom: 22, left: 58 };
const LABEL_WIDTH = 64;
const SIGNS: Partial<Record<Day['status'], string>> = { BREACH: '✕', UNKNOWN: '?' };

/** Floats only place the marks. Every figure that is read comes from the service's own digits. */
function sizeOf({ exposure, range }: Day): number {
  return Math.max(...[exposure, range?.low, range?.high].map((value) => Math.abs(Number(value ?? 0))));
}

/** Round values from 0 to just past `highest`. */
function ticksTo(highest: number): number[] {
  const power = 10 ** Math.floor(Math.log10(highest / 4));
  const step = Math.max(1, ([1, 2, 5].find((each) => each * power * 5 >= highest) ?? 10) * power);
  return Array.from({ length: Math.ceil(highest / step) + 1 }, (_, index) => index * step);
}

/** A bar for each day, under the stepped line of the limit. */
export function Chart({ title, days, today }: { title: string; days: readonly Day[]; today: string }): ReactNode {
  const [width, setWidth] = useState(0);
  const measure = useCallback((element: HTMLElement) => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  const ticks = ticksTo(Math.max(1, ...days.flatMap((each) => [sizeOf(each), Number(each.limit)])));
  const slot = (width - MARGIN.left - MARGIN.right) / days.length;
  const x = (index: number): number => MARGIN.left + index * slot;
  const y = (value: number): number =>
    HEIGHT - MARGIN.bottom - ((HEIGHT - MARGIN.top - MARGIN.bottom) * value) / (ticks.at(-1) ?? 1);
  const limitLine = days
    .map(({ limit }, index) =>
      limit === null ? '' : `${days[index - 1]?.limit == null ? 'M' : 'L'}${x(index)},${y(Number(limit))}h${slot}`,
    )
    .join('');
  const now = days.filter(({ isProjected }) => !isProjected).length;
  const labelEvery = Math.ceil(LABEL_WIDTH / slot);

  return (
    <figure className="chart" ref={measure}>
      <figcaption>
        <b>{title}</b>
        <span className="key past">Past</span>
        <span className="key projected">Projected</span>
        <span className="key limit">Limit</span>
        <span>✕ Breach</span>
        <span>? Unknown</span>
      </figcaption>
      {slot > 0 && (
        <svg
          width={width}
          height={HEIGHT}
          role="img"
          aria-label={`${title} by day, around ${date(today)}. A table follows.`}
        >
          {ticks.map((tick) => (
            <g key={tick}>
              <path className="grid" d={`M${MARGIN.left},${y(tick)}H${x(days.length)}`} />
              <text x={MARGIN.left - 6} y={y(tick) + 4} textAnchor="end">
                {figure(tick)}
              </text>
            </g>
          ))}
          {days.map((each, index) => (
            <g key={index} className={TONES[each.status]}>
              <title>{`${date(each.date)}: ${exposureText(each)} of ${figure(each.limit)}. ${words(each.status)}.`}</title>
              <rect
                className={each.isProjected ? 'projected' : 'past'}
                x={x(index + 0.15)}
                width={slot * 0.7}
                y={y(sizeOf(each))}
                height={y(0) - y(sizeOf(each))}
              />
              <text className="sign" x={x(index + 0.5)} y={y(sizeOf(each)) - 4} textAnchor="middle">
                {SIGNS[each.status]}
              </text>
              {(index - now) % labelEvery === 0 && x(index) < width - LABEL_WIDTH / 2 && (
                <text x={x(index + 0.5)} y={HEIGHT - 6} textAnchor="middle">
                  {day(each.date)}
                </text>
              )}
            </g>
          ))}
          <path className="limit" d={limitLine} />
          <path className="now" d={`M${x(now)},12V${y(0)}`} />
          <text x={x(now)} y={9} textAnchor="middle">
            Now
          </text>
        </svg>
      )}
    </figure>
  );
}
