import type { BacktestResults, Factsheet, PeriodStatistics } from '@plumbline/engine';
import { CASH } from '@plumbline/methodologies';
import { counted } from '@plumbline/refusal';
import { chartOf } from './chart';
import { type Content, type Markup, markup } from './markup';
import { STYLE } from './style';

const MOST_HOLDINGS = 10;
const MOST_SECTORS = 12;
/** A book may have a thousand indexes. All are in the summary, and a browser can show this many charts. */
const MOST_SHEETS = 100;

const PERIOD_NAMES: Readonly<Record<string, string>> = {
  ...{ '1m': '1 month', '3m': '3 months', '6m': '6 months', ytd: 'Year to date' },
  ...{ '1y': '1 year', '3y': '3 years', '5y': '5 years', '10y': '10 years', all: 'Whole range' },
};

/** One page that needs no other file, and runs no script. */
export function factsheetPage(sheet: Factsheet, knownAt: number): string {
  return pageOf(`${sheet.ticker}: factsheet`, [
    sheetOf(sheet),
    markup`<p class="note">As known at position ${knownAt} of the log.</p>`,
  ]);
}

/** The same for each ticker of a back-test, after any stops and a summary. */
export function reportPage(results: readonly BacktestResults[]): string {
  const sheets = results.flatMap(({ factsheets }) => factsheets);
  const stops = results.flatMap(({ index, stop }) =>
    stop ? [markup`<p class="stop"><b>${index} stopped on ${stop.date}:</b> ${stop.reason}.</p>`] : [],
  );
  const summary =
    sheets.length === 1
      ? stops
      : markup`<nav><header><h1>Back-test of ${counted(sheets.length, 'ticker')}</h1></header>${stops}${summaryOf(sheets)}</nav>`;
  return pageOf('Back-test report', [summary, sheets.slice(0, MOST_SHEETS).map(sheetOf)]);
}

function pageOf(title: string, body: Content): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
${body}
</body>
</html>
`.text;
}

function summaryOf(sheets: readonly Factsheet[]): Markup {
  const rows = sheets.map(({ ticker, levels, statistics }, at) => {
    const all = statistics.at(-1);
    const name = at < MOST_SHEETS ? markup`<a href="#${ticker}">${ticker}</a>` : ticker;
    const figures = [all?.return, all?.annualisedReturn, all?.volatility, all?.maxDrawdown].map(percent);
    return [name, all?.from ?? '', all?.to ?? '', levels.at(-1)?.level ?? '', ...figures];
  });
  const more =
    sheets.length > MOST_SHEETS ? `The first ${MOST_SHEETS} have a page each. For another, give its --index.` : '';
  return markup`${tableOf(['Ticker', 'From', 'To', 'Last level', 'Return', 'A year', 'Volatility', 'Drawdown'], rows)}<p class="note">Every level is back-tested. ${more}</p>`;
}

function sheetOf(sheet: Factsheet): Markup {
  const { ticker, name, description, methodology, currency, baseDate, baseValue, levels, statistics } = sheet;
  const last = levels.at(-1);
  const isYear = ({ period }: PeriodStatistics): boolean => /^\d+$/.test(period);
  const firstLive = levels.find(({ isLive }) => isLive)?.date;
  return markup`<article id="${ticker}">
<header><div><h1>${name}</h1><span class="note">${ticker} · ${methodology} · ${currency} · ${baseValue} on ${baseDate}</span></div>
<div class="last"><b>${last?.level ?? ''}</b><br><span class="note">${last?.date ?? ''}, ${last?.isLive ? 'live' : 'back-tested'}</span></div></header>
<p>The index measures ${description}.</p>
${chartOf(sheet)}
<p class="note">${historyOf(sheet, firstLive)}</p>
<h2>Returns and risk</h2>
${statisticsTable(
  statistics.filter((each) => !isYear(each)),
  firstLive,
)}
${holdingsOf(sheet)}
${statistics.some(isYear) ? markup`<h2>Calendar years</h2>${statisticsTable(statistics.filter(isYear).reverse(), firstLive)}` : ''}
<p class="note">Volatility is √252 × the sample deviation of daily returns. Drawdown is the deepest fall from an earlier high in the period. Turnover is one way, at scheduled updates. Where this index follows another administrator's rulebook, these are not that administrator's official levels.</p>
</article>`;
}

function historyOf({ levels }: Factsheet, firstLive: string | undefined): string {
  const hindsight = 'Back-tested levels were calculated with hindsight, and were not published at the time.';
  if (!firstLive) return `All of this history is back-tested. ${hindsight}`;
  if (levels[0]?.isLive) return 'All of this history is live.';
  return `The grey line on the shaded ground is back-tested. The bold line is live, from ${firstLive}. ${hindsight}`;
}

function statisticsTable(periods: readonly PeriodStatistics[], firstLive: string | undefined): Markup {
  const statusOf = ({ from, to }: PeriodStatistics): string =>
    !firstLive || to < firstLive ? 'Back-tested' : from >= firstLive ? 'Live' : 'Partly back-tested';
  const all = [
    ['Return', 'return'],
    ['A year', 'annualisedReturn'],
    ['Volatility', 'volatility'],
    ['Drawdown', 'maxDrawdown'],
    ['Turnover', 'turnover'],
  ] as const;
  const columns = all.filter(([, key]) => periods.some((each) => each[key] !== undefined));
  return tableOf(
    ['Period', 'History', 'From', 'To', ...columns.map(([heading]) => heading)],
    periods.map((each) => [
      PERIOD_NAMES[each.period] ?? each.period,
      statusOf(each),
      each.from,
      each.to,
      ...columns.map(([, key]) => percent(each[key])),
    ]),
    2,
  );
}

function holdingsOf({ holdings }: Factsheet): Markup {
  if (holdings.length === 0) return markup``;
  const largest = holdings.slice(0, MOST_HOLDINGS);
  const heading =
    holdings.length > MOST_HOLDINGS ? `The ${MOST_HOLDINGS} largest of ${holdings.length} holdings` : 'Holdings';
  const table = largest.some(({ name }) => name)
    ? tableOf(
        ['Id', 'Name', 'Weight'],
        largest.map(({ id, name = '', weight }) => [id, name, percent(weight)]),
        2,
      )
    : tableOf(
        ['Id', 'Weight'],
        largest.map(({ id, weight }) => [id, percent(weight)]),
      );
  const sectors = holdings.some(({ sector }) => sector)
    ? markup`<div><h2>Sectors</h2>${tableOf(['Sector', 'Weight'], sectorRows(holdings))}</div>`
    : '';
  return markup`<div class="pair"><div><h2>${heading}</h2>${table}</div>${sectors}</div>`;
}

function sectorRows(holdings: Factsheet['holdings']): string[][] {
  const weights = new Map<string, number>();
  for (const { id, sector = id === CASH ? 'Cash' : 'Not stated', weight } of holdings)
    weights.set(sector, (weights.get(sector) ?? 0) + Number(weight));
  const sorted = [...weights].sort(([, a], [, b]) => b - a);
  const rest = sorted.length > MOST_SECTORS ? sorted.splice(MOST_SECTORS - 1) : [];
  if (rest.length > 0)
    sorted.push([counted(rest.length, 'other'), rest.reduce((total, [, weight]) => total + weight, 0)]);
  return sorted.map(([sector, weight]) => [sector, percent(String(weight))]);
}

/** The first `texts` columns are words, and the others figures. */
function tableOf(header: readonly string[], rows: readonly (readonly Content[])[], texts: number = 1): Markup {
  const kindOf = (at: number): Markup => (at < texts ? markup` class="text"` : markup``);
  return markup`<table><thead><tr>${header.map((cell, at) => markup`<th${kindOf(at)}>${cell}</th>`)}</tr></thead><tbody>
${rows.map((row) => markup`<tr>${row.map((cell, at) => markup`<td${kindOf(at)}>${cell}</td>`)}</tr>\n`)}</tbody></table>`;
}

function percent(fraction: string | undefined): string {
  return fraction === undefined ? '' : `${(100 * Number(fraction)).toFixed(2).replace(/^-(?=0\.00$)/, '')}%`;
}
