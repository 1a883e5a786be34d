import { everyVersionOf } from '@plumbline/engine';
import { revisionOf } from '@plumbline/methodologies';
import { definitionName } from '../documents';
import type { Article8 } from './article-8';
import { type Html, html, table } from './html';
import { flattened } from './terms';
import type { Wording } from './wording';

export function methodologySection({ ledger, tables }: Article8, { versions }: Wording): Html {
  const rules = ledger.history.rules();
  const applied = everyVersionOf(rules).flatMap(({ definition, amendment }) => {
    const wording = versions.find(({ version }) => version === rules.version + amendment);
    return wording ? { ...wording, definition } : [];
  });
  const list = (heading: string, items: readonly string[]): Html | false =>
    items.length > 0 &&
    html`<h4>${heading}</h4>
      <ul>
        ${items.map((item) => html`<li>${item}</li>`)}
      </ul>`;
  return html`<p class="lead">
      A version is one definition of the index, with its parameters. A revision is one edition of the methodology's
      formulas.
    </p>
    ${table(tables['8-1-b-methodology.csv'], [
      ['Version', (row) => row.version, 'figure'],
      ['Methodology', (row) => row.methodology],
      ['Revision', (row) => row.revision, 'figure'],
      ['In force from', (row) => row.in_force_from, 'time'],
      ['Applied in the period', (row) => row.applied_in_period],
      ['Decision', (row) => row.decision],
      ['Event', (row) => row.position, 'figure'],
    ])}
    ${applied.map(
      ({ version, definition, symbols, rules: steps, corrections }) =>
        html`<h3>Version ${version}: the formulas of ${definition.methodology}, revision ${revisionOf(definition)}</h3>
          <p class="lead">
            As the calculation applied them on this version's last day in the period, and at its last review there.
          </p>
          ${table(
            symbols.filter(({ formula }) => formula !== undefined),
            [
              ['Meaning', ({ meaning }) => meaning, 'prose'],
              ['Formula', ({ symbol, formula = '' }) => `${symbol} = ${formula}`, 'prose'],
            ],
          )}
          <h4>Their inputs, parameters and earlier values</h4>
          ${table(
            symbols.filter(({ formula }) => formula === undefined),
            [
              ['Symbol', ({ symbol }) => symbol],
              ['Meaning', ({ meaning }) => meaning, 'prose'],
            ],
          )}
          ${
            steps.length > 0 &&
            html`<h4>The rules of a review, in their order</h4>
              <p>${steps.join('; ')}.</p>`
          }
          ${list('What this revision corrects of earlier ones', corrections)}
          <h4>Parameters</h4>
          ${table(
            [...flattened(definition.parameters as object)],
            [
              ['Parameter', ([name]) => name],
              ['Value', ([, value]) => value.replaceAll('","', '", "'), 'prose'],
            ],
            { file: definitionName(version) },
          )}`,
    )}`;
}
