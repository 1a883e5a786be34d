import type { Definition } from '@plumbline/methodologies';
import { counted } from '@plumbline/refusal';
import type { Figures, Period } from '../recalculate/figures';
import type { Row, Table } from '../table';
import { Html, html } from './html';
import type { Statement } from './statement';

const POINTS = {
  '8-1-b-methodology.csv': [
    '(b) The methodology',
    'Each version of the rules. Their parameters are in the folder “methodology”.',
  ],
  '8-1-c-judgement.csv': [
    '(c) Judgement and discretion',
    'Every proposal up to the end of the period, with its reasons and votes, whether or not it was approved. Then each confirmation by an operator.',
  ],
  '8-1-d-set-aside.csv': [
    '(d) Inputs that were set aside',
    'Values on record that the levels, as they now stand, do not use.',
  ],
  '8-1-e-departures.csv': [
    '(e) Changes and departures from procedure',
    'Decisions, disruptions, reviews, and levels that carry a flag.',
  ],
  '8-1-f-people.csv': ['(f) People', 'Who submitted inputs, and who determined the index.'],
  '8-1-g-complaints.csv': [
    '(g) Complaints',
    'Every complaint about this index, of any date. Their documents are in the folder “complaints”.',
  ],
  '8-1-h-communications.csv': [
    '(h) Communications',
    'Every recorded exchange with a contributor or submitter, of any date.',
  ],
} as const;

export interface ReportContent {
  readonly definition: Definition;
  readonly period: Period;
  readonly size: number;
  readonly signer: string;
  readonly figures: Figures;
  readonly tables: Readonly<Record<keyof typeof POINTS, Table>>;
  readonly statement: Statement;
}

/** A longer table goes on in its CSV file. */
const MOST_ROWS = 100;

const STYLE = new Html(`
  body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
  p { max-width: 48rem } h2 { margin-top: 2.5rem; border-bottom: 1px solid #888 } h2, h3, h3 + p { break-after: avoid }
  code { overflow-wrap: anywhere } .table { overflow-x: auto } table { border-collapse: collapse; font-size: 13px }
  th, td { padding: .25rem .5rem; border-bottom: 1px solid #ccc; text-align: left; vertical-align: top }
  th { background: #eee } th::first-letter { text-transform: uppercase } tr { break-inside: avoid }
  td { white-space: pre-line; overflow-wrap: anywhere; min-width: 6rem } td.short { white-space: nowrap; min-width: 0 }
  @page { size: A4 landscape; margin: 15mm }
  @media print { body { margin: 0; max-width: none; font-size: 10pt } table { font-size: 8pt } .table { overflow: visible } }
`);

/** One page with no script and nothing to fetch. */
export function reportOf(content: ReportContent): string {
  const { definition, period, size, signer, figures, tables, statement } = content;
  const title = `${definition.name} (${definition.id}): Article 8 records, ${period.from} to ${period.to}`;
  const restated = figures.levels.rows.filter(([, , level, first]) => level !== first);
  const proposals = tables['8-1-c-judgement.csv'].rows.filter(([id]) => id !== '');
  const approved = proposals.filter((row) => row[7]?.startsWith('approved'));
  const points = (Object.keys(POINTS) as (keyof typeof POINTS)[]).map(
    (file) =>
      html`<h3>${POINTS[file][0]}</h3>
        <p>${POINTS[file][1]}</p>
        ${tableOf(tables[file], file)}`,
  );
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <title>${title}</title>
        <style>
          ${STYLE}
        </style>
      </head>
      <body>
        <h1>${title}</h1>
        <p>
          These are the records that Article 8(1) of Regulation (EU) 2016/1011 lists. The Regulation sets no format, so
          this one is Plumbline's own. Each record comes from a numbered event in a log, and a “position” is such a
          number. This extract shows what was known at position ${size}.
        </p>
        <h2>Summary</h2>
        <ul>
          <li>
            The period has ${counted(figures.levels.rows.length, 'published level')}. Restatements changed
            ${restated.length} of them.
          </li>
          <li>
            The committee had ${counted(proposals.length, 'proposal')} before it, and approved ${approved.length}.
          </li>
          <li>The levels leave out ${counted(tables['8-1-d-set-aside.csv'].rows.length, 'recorded input')}.</li>
          <li>The register holds ${counted(tables['8-1-g-complaints.csv'].rows.length, 'complaint')}.</li>
        </ul>
        ${tableOf(overviewOf(figures.levels.rows), 'levels.csv')}
        <h2>Levels</h2>
        <p>Every level is in <code>levels.csv</code>, and what the index held is in <code>weights.csv</code>.</p>
        <h3>Levels that were restated</h3>
        ${tableOf({ header: ['date', 'ticker', 'first published', 'now', 'change in basis points', 'decision'], rows: restated.map(restatedRow) }, 'levels.csv')}
        <h3>Holdings at the last close</h3>
        ${tableOf(lastHoldings(figures.weights.rows), 'weights.csv')}
        <h2>The records of Article 8(1)</h2>
        <h3>(a) Inputs</h3>
        <p>
          <code>8-1-a-inputs.csv</code> lists each input with its source, who submitted it and how it was used. It
          starts as far before the period as the rules look back.
        </p>
        ${points}
        <h2>Benchmark statement, for version ${statement.version} of the methodology</h2>
        ${statement.sections.map(
          ({ heading, text }) =>
            html`<h3>${heading}</h3>
              <p>${text}</p>`,
        )}
        ${tableOf({ header: ['parameter', 'value'], rows: statement.parameters.map(({ name, value }) => [name, value]) }, 'methodology')}
        <h2>How to check this extract</h2>
        <p>
          Reading this page proves nothing. Ask the administrator for its public key, by another route than this file
          came, and run <code>plumbline verify FILE.zip --key KEY</code>. That needs no network. It checks the signature
          and every file, and calculates each level again from its inputs.
        </p>
        <p>
          A pass shows that the key's holder issued these records, that nobody has altered them, and that the levels
          follow from the inputs and decisions. It does not show that the inputs were true. The file says that it was
          signed by <code>${signer}</code>.
        </p>
      </body>
    </html>`.text;
}

function tableOf({ header, rows }: Table, file: string): Html {
  if (rows.length === 0) return html`<p><em>None.</em></p>`;
  const cell = (text: string): Html =>
    text.length <= 12 ? html`<td class="short">${text}</td>` : html`<td>${readable(text)}</td>`;
  const more =
    rows.length > MOST_ROWS
      ? html`<p>
          These are the first ${MOST_ROWS} of ${counted(rows.length, 'row')}. All are in <code>${file}</code>.
        </p>`
      : '';
  return html`<div class="table">
      <table>
        <thead>
          <tr>
            ${header.map((name) => html`<th scope="col">${name.replaceAll('_', ' ')}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${rows.slice(0, MOST_ROWS).map(
            (row) =>
              html`<tr>
                ${row.map(cell)}
              </tr>`,
          )}
        </tbody>
      </table>
    </div>
    ${more}`;
}

function readable(text: string): string {
  return text.replace(/^(\d{4}-\d\d-\d\d)T(\d\d:\d\d):[\d.]+Z$/, '$1 $2 UTC');
}

function overviewOf(levels: readonly Row[]): Table {
  const spans = new Map<string, Row>();
  for (const [date = '', ticker = '', level = '', , status = ''] of levels.filter((row) => row[2] !== '')) {
    const [, firstDate = date, firstLevel = level] = spans.get(ticker) ?? [];
    spans.set(ticker, [ticker, firstDate, firstLevel, date, level, status]);
  }
  return {
    header: ['ticker', 'first day', 'first level', 'last day', 'last level', 'status on the last day'],
    rows: [...spans.values()],
  };
}

function restatedRow([date = '', ticker = '', level = '', first = '', , , , , proposal = '']: Row): Row {
  const change = level && Number(first) > 0 ? ((Number(level) / Number(first) - 1) * 10_000).toFixed(2) : '';
  return [date, ticker, first, level || 'withdrawn', change, proposal];
}

function lastHoldings(weights: readonly Row[]): Table {
  const last = weights.filter(([date]) => date === weights.at(-1)?.[0]).sort((a, b) => Number(b[3]) - Number(a[3]));
  return {
    header: ['date', 'ticker', 'holding', 'weight'],
    rows: last.map((row) => row.with(3, `${(Number(row[3]) * 100).toFixed(2)}%`)),
  };
}
