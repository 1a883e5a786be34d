import { civilDate, type Day, dayOf, isoDate, toDay } from '@plumbline/calendar';
import type { Factsheet } from '@plumbline/engine';
import { type Markup, markup } from './markup';

const [WIDTH, HEIGHT] = [720, 230];
const MARGIN = { left: 58, right: 28, top: 10, bottom: 22 };
const PLOT = { width: WIDTH - MARGIN.left - MARGIN.right, height: HEIGHT - MARGIN.top - MARGIN.bottom };
const MOST_DATE_MARKS = 8;
const MONTHS_BETWEEN_MARKS = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600];

interface Point {
  readonly x: number;
  readonly y: number;
}

/** The levels over time. Back-tested history is grey, on a shaded ground, so that it stands apart in black and white too. */
export function chartOf({ ticker, levels }: Factsheet): Markup {
  const days = levels.map(({ date }) => toDay(date));
  const values = levels.map(({ level }) => Number(level));
  const [first = 0, last = 0] = [days[0], days.at(-1)];
  const marks = levelMarks(values);
  const [low = 0, high = 1] = [marks[0], marks.at(-1)];
  const xOf = (day: Day): number => rounded(MARGIN.left + (PLOT.width * (day - first)) / Math.max(last - first, 1));
  const yOf = (value: number): number => rounded(MARGIN.top + (PLOT.height * (high - value)) / (high - low));
  const points = days.map((day, at) => ({ x: xOf(day), y: yOf(values[at] ?? low) }));

  const firstLive = levels.findIndex(({ isLive }) => isLive);
  const backTested = firstLive < 0 ? points : firstLive === 0 ? [] : points.slice(0, firstLive + 1);
  const live = firstLive < 0 ? [] : points.slice(firstLive);
  const shaded = (backTested.at(-1)?.x ?? MARGIN.left) - MARGIN.left;
  return markup`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="The levels of ${ticker} from ${isoDate(first)} to ${isoDate(last)}">
<rect class="ground" x="${MARGIN.left}" y="${MARGIN.top}" width="${rounded(shaded)}" height="${PLOT.height}"/>
${marks.map((value) => markup`<path class="grid" d="M${MARGIN.left} ${yOf(value)}h${PLOT.width}"/><text x="${MARGIN.left - 6}" y="${yOf(value) + 3}" text-anchor="end">${value}</text>`)}
${dateMarks(first, last).map(([day, label]) => markup`<path class="grid" d="M${xOf(day)} ${MARGIN.top + PLOT.height}v4"/><text x="${xOf(day)}" y="${HEIGHT - 5}" text-anchor="middle">${label}</text>`)}
${lineOf('back-tested', backTested)}${lineOf('live', live)}
</svg>`;
}

function lineOf(status: string, points: readonly Point[]): Markup {
  if (points.length === 0) return markup``;
  // The last step of no length draws a dot where there is only one level.
  return markup`<path class="${status}" d="M${thinned(points)
    .map(({ x, y }) => `${x} ${y}`)
    .join('L')}h0"/>`;
}

/** The ends, and the highest and the lowest of each column of pixels: a long history keeps its peaks, in a small file. */
function thinned(points: readonly Point[]): Point[] {
  const extremes = new Map<number, [Point, Point]>();
  for (const point of points) {
    const [top, bottom] = extremes.get(Math.floor(point.x)) ?? [point, point];
    extremes.set(Math.floor(point.x), [point.y < top.y ? point : top, point.y > bottom.y ? point : bottom]);
  }
  const kept = new Set([points[0], points.at(-1), ...[...extremes.values()].flat()]);
  return points.filter((point) => kept.has(point));
}

/** Round figures, from at or below the lowest level to at or above the highest. */
function levelMarks(values: readonly number[]): number[] {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const least = Math.max(high - low, high * 1e-6 || 1) / 5;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10);
  const first = Math.floor(low / step);
  const count = Math.max(Math.ceil(high / step) - first, 1) + 1;
  return Array.from({ length: count }, (_, at) => Number(((first + at) * step).toPrecision(12)));
}

function dateMarks(first: Day, last: Day): [Day, string][] {
  const monthOf = (day: Day): number => 12 * civilDate(day).year + civilDate(day).month - 1;
  const [from, to] = [monthOf(first - 1) + 1, monthOf(last)];
  if (to - from < 1) return [...new Set([first, last])].map((day) => [day, isoDate(day)]);
  const step = MONTHS_BETWEEN_MARKS.find((months) => (to - from) / months < MOST_DATE_MARKS) ?? 1200;
  const marks: [Day, string][] = [];
  for (let month = Math.ceil(from / step) * step; month <= to; month += step) {
    const day = dayOf(Math.floor(month / 12), (month % 12) + 1, 1);
    marks.push([day, isoDate(day).slice(0, step < 12 ? 7 : 4)]);
  }
  return marks;
}

function rounded(coordinate: number): number {
  return Math.round(10 * coordinate) / 10;
}
