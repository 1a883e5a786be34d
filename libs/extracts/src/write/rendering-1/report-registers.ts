import type { Article8 } from './article-8';
import { facts, type Html, html, table } from './html';
import { counted } from './words';

// The sections of the report that are plain lists.

const MOST_COMPLAINTS = 100;

export function inputsSection({ survey: { deliveries } }: Article8): Html {
  const total = deliveries.reduce((sum, { count }) => sum + count, 0);
  return html`<p class="lead">
      <code>8-1-a-inputs.csv</code> lists ${counted(total, 'input')}, each with its source, who submitted it, when it
      was received and how it was used. It starts as far before the period as the rules look back. This is how they
      arrived, newest first.
    </p>
    ${table(
      deliveries.toReversed(),
      [
        ['Received at', ({ time }) => time, 'time'],
        ['Event', ({ position }) => position, 'figure'],
        ['Source', ({ source, submittedBy }) => `${source}, by ${submittedBy}`, 'prose'],
        ['Kind', ({ kind }) => kind],
        ['Inputs', ({ count }) => count, 'figure'],
        ['From', ({ from }) => from.slice(0, 10), 'time'],
        ['To', ({ to }) => to.slice(0, 10), 'time'],
        ['Reason', ({ reason }) => reason, 'prose'],
      ],
      { file: '8-1-a-inputs.csv' },
    )}`;
}

export function setAsideSection({ tables }: Article8): Html {
  return html`<p class="lead">Values on record that the levels, as they now stand, do not use.</p>
    ${table(
      tables['8-1-d-set-aside.csv'],
      [
        ['Input', (row) => row.name],
        ['Date', (row) => row.date, 'time'],
        ['Value', (row) => row.value, 'prose'],
        ['Received at', (row) => row.received_at, 'time'],
        ['Event', (row) => row.position, 'figure'],
        ['Why it is not used', (row) => row.reason, 'prose'],
        ['Decision', (row) => row.decision],
      ],
      { file: '8-1-d-set-aside.csv' },
    )}`;
}

export function departuresSection({ tables }: Article8): Html {
  return html`<p class="lead">
      Decisions, disruptions, confirmations and reviews. <code>8-1-e-departures.csv</code> also has each level that
      carries a flag, which this report shows beside the level.
    </p>
    ${table(
      tables['8-1-e-departures.csv'].filter(({ kind }) => kind !== 'flag'),
      [
        ['Date', (row) => row.date, 'time'],
        ['Kind', (row) => row.kind],
        ['What happened', (row) => row.what_happened, 'prose'],
        ['Person', (row) => row.person, 'prose'],
        ['Event', (row) => row.position, 'figure'],
      ],
      { file: '8-1-e-departures.csv' },
    )}`;
}

export function peopleSection({ tables }: Article8): Html {
  return html`<p class="lead">Who submitted inputs, and who determined the index.</p>
    ${table(
      tables['8-1-f-people.csv'],
      [
        ['Person', (row) => row.person, 'prose'],
        ['Part', (row) => row.part],
        ['Source', (row) => row.source, 'prose'],
        ['Times', (row) => row.times, 'figure'],
      ],
      { file: '8-1-f-people.csv' },
    )}
    <h3>The roles of those who voted</h3>
    <p class="lead">A person can vote only while they have the role “committee”.</p>
    ${table(
      tables['8-1-f-members.csv'],
      [
        ['Person', (row) => row.member, 'prose'],
        ['Change', (row) => row.change],
        ['Roles from then on', (row) => row.roles ?? 'none', 'prose'],
        ['By', (row) => row.changed_by, 'prose'],
        ['At', (row) => row.time, 'time'],
        ['Event', (row) => row.position, 'figure'],
      ],
      { file: '8-1-f-members.csv' },
    )}`;
}

export function complaintsSection({ tables }: Article8): Html {
  const complaints = tables['8-1-g-complaints.csv'];
  return html`<p class="lead">
      Every complaint about this index, of any date, since one about a day usually comes after it.
    </p>
    ${table(
      complaints,
      [
        ['Complaint', (row) => row.complaint],
        ['Received', (row) => row.received, 'time'],
        ['From', (row) => row.from, 'prose'],
        ['Outcome', (row) => row.outcome ?? 'open'],
        ['Event', (row) => row.position, 'figure'],
      ],
      { file: '8-1-g-complaints.csv', most: MOST_COMPLAINTS },
    )}
    ${complaints.slice(0, MOST_COMPLAINTS).map(
      (row) =>
        html`<article>
          <h3>${row.complaint}</h3>
          ${facts({
            Complaint: row.text,
            Documents: row.documents,
            Investigator: row.investigator ?? 'None has been named',
            Findings: row.findings,
            'Told on': row.told_on,
          })}
        </article>`,
    )}`;
}

export function communicationsSection({ tables }: Article8): Html {
  return html`<p class="lead">Every recorded exchange with a contributor or submitter, of any date.</p>
    ${table(
      tables['8-1-h-communications.csv'],
      [
        ['At', (row) => row.time, 'time'],
        ['With', ({ party = '', channel = '' }) => `${party}, by ${channel}`, 'prose'],
        ['What was said', (row) => row.text, 'prose'],
        ['Recorded by', (row) => row.recorded_by, 'prose'],
        ['Event', (row) => row.position, 'figure'],
      ],
      { file: '8-1-h-communications.csv' },
    )}`;
}

export function reconciliationsSection({ tables }: Article8): Html {
  return html`<p class="lead">
      Each recorded comparison of any of the period's levels with another party's. A break is a difference beyond the
      tolerance.
    </p>
    ${table(
      tables['reconciliations.csv'],
      [
        ['Recorded at', (row) => row.time, 'time'],
        ['By', (row) => row.recorded_by, 'prose'],
        [
          'Compared',
          ({ ticker = '', file = '', from = '', to = '' }) => `${ticker} with ${file}, ${from} to ${to}`,
          'prose',
        ],
        ['Days', (row) => row.days_compared, 'figure'],
        ['Breaks', (row) => row.breaks, 'figure'],
        ['Findings', (row) => row.findings, 'prose'],
        ['Event', (row) => row.position, 'figure'],
      ],
      { file: 'reconciliations.csv' },
    )}`;
}
