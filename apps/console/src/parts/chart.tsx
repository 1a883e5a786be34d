import { type ReactNode, useEffect, useEffectEvent, useRef } from 'react';
import UPlot from 'uplot';

export interface Line {
  readonly label: string;
  readonly values: readonly (number | null)[];
  /** Drawn dashed and grey, as what the other lines replaced. */
  readonly isFormer?: boolean;
}

interface ChartProps {
  /** Says in words what it shows. */
  readonly label: string;
  readonly dates: readonly string[];
  readonly lines: readonly Line[];
  readonly marks?: readonly { readonly date: string; readonly kind: string }[];
  readonly unit?: string;
  readonly height?: number;
  readonly onPick?: (date: string) => void;
}

const COLOURS = ['#1f5a8c', '#b4560f', '#2e7d4f', '#7a4a9e', '#a8324a', '#5b6770'];
const AXIS = { stroke: '#56626d', grid: { stroke: '#edf0f2', width: 1 }, ticks: { show: false } };

const secondsOf = (date: string): number => Date.parse(date) / 1000;
const dateOf = (seconds: number): string => new Date(seconds * 1000).toISOString().slice(0, 10);

export function Chart(props: ChartProps): ReactNode {
  const { label, dates, lines, marks, unit, height = 280 } = props;
  const frame = useRef<HTMLDivElement>(null);
  const draw = useEffectEvent((element: HTMLElement) => plot(element, props));
  // By content, so that reading the same figures again does not undo a zoom.
  const content = JSON.stringify([dates, lines, marks, unit, height]);
  useEffect(() => {
    const element = frame.current;
    if (!element) return undefined;
    const chart = draw(element);
    const observer = new ResizeObserver(() => chart.setSize({ width: element.clientWidth, height: chart.height }));
    observer.observe(element);
    return () => {
      observer.disconnect();
      chart.destroy();
    };
  }, [content]);
  return <div ref={frame} className="chart" role="img" aria-label={label} />;
}

function plot(element: HTMLElement, { dates, lines, marks = [], unit = '', height = 280, onPick }: ChartProps): UPlot {
  const current = lines.filter(({ isFormer }) => !isFormer);
  const chart = new UPlot(
    {
      width: element.clientWidth,
      height,
      padding: [22, 40, 0, 0],
      tzDate: (seconds) => UPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC'),
      axes: [
        {
          ...AXIS,
          size: 30,
          space: 100,
          incrs: [1, 2, 7, 14, 30, 90, 180, 365, 730, 1825].map((days) => days * 86_400),
          values: (_, ticks) => ticks.map(dateOf),
        },
        { ...AXIS, size: 64, values: (_, ticks) => ticks.map((tick) => `${tick.toLocaleString('en')}${unit}`) },
      ],
      series: [
        { label: 'Date', value: (_, seconds: number | null) => (seconds === null ? '' : dateOf(seconds)) },
        ...lines.map((line) => ({
          label: line.label,
          width: 1.5,
          stroke: line.isFormer ? '#7d8891' : COLOURS[current.indexOf(line) % COLOURS.length],
          dash: line.isFormer ? [5, 4] : [],
          value: (_: UPlot, value: number | null) => (value === null ? '' : `${value}${unit}`),
        })),
      ],
      hooks: { draw: [(drawn) => drawMarks(drawn, marks)] },
    },
    [dates.map(secondsOf), ...lines.map(({ values }) => [...values])],
    element,
  );
  // uPlot keeps the click that ends a zooming drag from reaching this.
  chart.over.addEventListener('click', ({ offsetX }) => {
    const date = dates[chart.posToIdx(offsetX)];
    if (date !== undefined) onPick?.(date);
  });
  return chart;
}

/** A thin line for each mark, under the first letter of its kind. Letters that would overlap are stacked. */
function drawMarks(chart: UPlot, marks: NonNullable<ChartProps['marks']>): void {
  const { ctx, bbox } = chart;
  const size = 12 * devicePixelRatio;
  ctx.save();
  Object.assign(ctx, {
    font: `600 ${size}px sans-serif`,
    textAlign: 'center',
    textBaseline: 'bottom',
    fillStyle: '#8a4a00',
    strokeStyle: '#d9b98c',
    lineWidth: 1,
  });
  ctx.setLineDash([]);
  let [lastX, stacked] = [-Infinity, 0];
  for (const { date, kind } of marks) {
    const x = chart.valToPos(secondsOf(date), 'x', true);
    if (x < bbox.left - 1 || x > bbox.left + bbox.width + 1) continue;
    [lastX, stacked] = x - lastX < size ? [lastX, stacked + 1] : [x, 0];
    ctx.strokeRect(x, bbox.top, 0, bbox.height);
    ctx.fillText(kind.charAt(0).toUpperCase(), x, bbox.top + stacked * size);
  }
  ctx.restore();
}
