import { toPlaces } from '@plumbline/methodologies';
import type { Article8 } from './article-8';
import { type Column, type Html, html, table } from './html';
import type { LevelEntry } from './levels';

/** More than a year of one ticker's days. */
const MOST_DAYS = 270;
const TICKERS_ACROSS = 3;

export function percent(fraction: string | number | undefined): string {
  return `${toPlaces(Number(fraction) * 100, 2)}%`;
}

function change(now: string, before: string, unit: number): string {
  return now && Number(before) > 0 ? toPlaces((Number(now) / Number(before) - 1) * unit, 2) : '';
}

function groupsOf(levels: readonly LevelEntry[], key: 'date' | 'ticker'): [LevelEntry, ...LevelEntry[]][] {
  const groups = new Map<string, [LevelEntry, ...LevelEntry[]]>();
  for (const level of levels) {
    const group = groups.get(level[key]);
    if (group) group.push(level);
    else groups.set(level[key], [level]);
  }
  return [...groups.values()];
}

export function overviewOf({ levels }: Article8): Html {
  const standing = levels.filter(({ level }) => level);
  const spans = groupsOf(standing, 'ticker').map((own) => ({ first: own[0], last: own.at(-1) ?? own[0] }));
  return table(spans, [
    ['Ticker', ({ first }) => first.ticker],
    ['First day', ({ first }) => first.date, 'time'],
    ['Level', ({ first }) => first.level, 'figure'],
    ['Last day', ({ last }) => last.date, 'time'],
    ['Level', ({ last }) => last.level, 'figure'],
    ['Change, %', ({ first, last }) => change(last.level, first.level, 100), 'figure'],
    ['Status', ({ first, last }) => [...new Set([first.status, last.status])].join(', then ')],
  ]);
}

export function restatedLevels({ levels }: Article8): LevelEntry[] {
  return levels.filter(({ level, first_published }) => level !== first_published);
}

export function levelsSection(records: Article8): Html {
  const { figures } = records;
  const last = figures.weights.rows.at(-1)?.[0];
  const holdings = figures.weights.rows.filter(([date]) => date === last).sort((a, b) => Number(b[3]) - Number(a[3]));
  return html`<h3>Levels that were restated</h3>
    ${table(
      restatedLevels(records),
      [
        ['Date', ({ date }) => date, 'time'],
        ['Ticker', ({ ticker }) => ticker],
        ['First published', (row) => row.first_published, 'figure'],
        ['Now', ({ level }) => level || 'withdrawn', 'figure'],
        ['Change, bp', (row) => change(row.level, row.first_published, 10_000), 'figure'],
        ['Decision', (row) => row.restated_by],
        ['Approved by', (row) => (row.level ? row.signed_by : ''), 'prose'],
        ['Restated at', (row) => (row.level ? row.signed_at : ''), 'time'],
      ],
      { file: 'levels.csv' },
    )}
    <h3>Holdings at the close of ${last ?? 'the period'}</h3>
    ${table(
      holdings,
      [
        ['Ticker', ([, ticker]) => ticker],
        ['Holding', ([, , id]) => id],
        ['Weight', ([, , , weight]) => percent(weight), 'figure'],
      ],
      { file: 'weights.csv', most: 25 },
    )}`;
}

/** A family has a table for every few tickers. */
export function signOffSection({ levels }: Article8): Html {
  const tickers = [...new Set(levels.map(({ ticker }) => ticker))];
  const groups = Array.from({ length: Math.ceil(tickers.length / TICKERS_ACROSS) }, (_, at) =>
    tickers.slice(at * TICKERS_ACROSS, (at + 1) * TICKERS_ACROSS),
  );
  const levelOf = (name: string): Column<LevelEntry[]> => [
    name,
    (day) => day.find(({ ticker }) => ticker === name)?.level,
    'figure',
  ];
  return html`<p class="lead">
      The levels are as they now stand. The sign-off is the one under which the day first went out.
    </p>
    ${groups.map((names) =>
      table(
        groupsOf(
          levels.filter(({ ticker }) => names.includes(ticker)),
          'date',
        ),
        [
          ['Date', ([{ date }]) => date, 'time'],
          ...names.map(levelOf),
          ['Status and flags', (day) => statusOf(day), 'prose'],
          ['Signed off by', ([level]) => level.first_signed_by, 'prose'],
          ['At', ([level]) => level.first_signed_at, 'time'],
          ['Event', ([level]) => level.first_position, 'figure'],
        ],
        { file: 'levels.csv', most: MOST_DAYS },
      ),
    )}`;
}

function statusOf(day: readonly LevelEntry[]): string {
  const notes = day.flatMap(({ status, flags, signed_how }) => [
    String(status),
    ...flags.split(';'),
    signed_how === 'standing sign-off' ? 'under a standing sign-off' : '',
  ]);
  return [...new Set(notes)].filter(Boolean).join(', ');
}
