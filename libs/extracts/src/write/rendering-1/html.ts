import { counted, readableTime } from './words';

/** Markup that is ours. Any other text is escaped on its way in, so a user's text cannot be forgotten. */
export class Html {
  constructor(readonly text: string) {}
}

export type Content = Html | string | number | false | undefined | readonly Content[];

const BLOCK =
  '(?:html|head|meta|title|style|body|main|nav|header|section|article|div|h[1-4]|p|[uod]l|li|d[td]|table|thead|tbody|t[rhd])';
const AROUND_BLOCK = new RegExp(` ?(</?${BLOCK}\\b[^<>]*>) ?`, 'g');
const ENDS_LINE = /<\/(?:head|h[1-4]|p|li|dd|tr|table|style)>/g;

/** The layout of the source is dropped, so that a formatter cannot change a report. */
export function html(markup: TemplateStringsArray, ...contents: readonly Content[]): Html {
  const pieces = markup.join('\0').replace(/\s+/g, ' ').replace(/ >/g, '>').replace(AROUND_BLOCK, '$1');
  return new Html(
    pieces
      .replace(ENDS_LINE, '$&\n')
      .split('\0')
      .reduce((text, piece, at) => text + rendered(contents[at - 1]) + piece),
  );
}

function rendered(content: Content): string {
  if (content === undefined || content === false) return '';
  if (content instanceof Html) return content.text;
  if (typeof content === 'object') return content.map(rendered).join('');
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A heading, and what stands under it for one row. A `figure` is aligned right, and only `prose` may wrap anywhere. */
export type Column<Row> = readonly [string, (row: Row) => string | number | undefined, ('figure' | 'prose' | 'time')?];

export interface Overflow {
  /** Where a longer table goes on. */
  readonly file: string;
  readonly most?: number;
}

const MOST_ROWS = 100;
/** A table of no more rows is kept on one page. */
const SHORT_ROWS = 12;

/** A column with nothing in it is left out, as paper is narrow. */
export function table<Row>(rows: readonly Row[], columns: readonly Column<Row>[], overflow?: Overflow): Html {
  if (rows.length === 0) return html`<p class="none">None.</p>`;
  const shown = overflow ? rows.slice(0, overflow.most ?? MOST_ROWS) : rows;
  const used = columns.filter(([, cell]) => shown.some((row) => (cell(row) ?? '') !== ''));
  const cellsOf = (row: Row): Html[] =>
    used.map(([, cell, style = 'name']) => {
      const text = String(cell(row) ?? '');
      return html`<td class="${style}">${style === 'time' ? timeOf(text) : text}</td>`;
    });
  const more =
    overflow &&
    rows.length > shown.length &&
    html`<p class="more">
      These are the first ${shown.length} of ${counted(rows.length, 'row')}. All are in <code>${overflow.file}</code>.
    </p>`;
  return html`<div class="table">
      <table class="${shown.length > SHORT_ROWS ? 'long' : 'short'}">
        <thead>
          <tr>
            ${used.map(([heading, , style = 'name']) => html`<th scope="col" class="${style}">${heading}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${shown.map(
            (row) =>
              html`<tr>
                ${cellsOf(row)}
              </tr>`,
          )}
        </tbody>
      </table>
    </div>
    ${more}`;
}

/** It may wrap between the date and the time of day, and nowhere else. */
function timeOf(text: string): Content {
  return readableTime(text)
    .split(' ')
    .map((part, at) => [at > 0 && ' ', new Html('<span>'), part, new Html('</span>')]);
}

/** Those that are empty are left out. */
export function facts(all: Readonly<Record<string, Content>>): Html {
  const given = Object.entries(all).filter(([, content]) => rendered(content) !== '');
  return html`<dl>
    ${given.map(
      ([name, content]) =>
        html`<dt>${name}</dt>
          <dd>${content}</dd>`,
    )}
  </dl>`;
}
