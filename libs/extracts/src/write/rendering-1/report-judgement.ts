import type { Article8 } from './article-8';
import { facts, type Html, html, table } from './html';
import { commentEntries, consultationOn, type ListedProposal, summaryOf, voteEntries } from './judgement';
import { WHY_LISTED } from './proposals';
import { percent } from './report-levels';
import { clauseOf } from './terms';
import { capitalised, counted, listed, readableTime } from './words';

const MOST_PROPOSALS = 200;
const SOME_ROWS = 10;

export function judgementSection(records: Article8): Html {
  const { proposals, confirmations, tables } = records;
  return html`<p class="lead">
      Each proposal that is about a day of the period, was before the committee during it, or bears on its published
      levels. Those that were not approved are here too.
    </p>
    ${table(
      proposals,
      [
        ['Proposal', ({ id }) => id],
        ['Kind', ({ terms }) => terms.kind],
        ['About', ({ terms }) => terms.date, 'time'],
        ['Outcome', ({ status, rescindedBy }) => (rescindedBy ? `${status}, then rescinded` : status)],
        ['Closed at', ({ closed }) => closed?.time, 'time'],
        ['Listed as', ({ why }) => WHY_LISTED[why], 'prose'],
      ],
      { file: '8-1-c-judgement.csv', most: MOST_PROPOSALS },
    )}
    ${proposals.slice(0, MOST_PROPOSALS).map((proposal) => articleOn(proposal, records))}
    <h3>Confirmations</h3>
    <p class="lead">A check held each of these days back, and a person let it be published.</p>
    ${table(
      confirmations,
      [
        ['Day', ({ data }) => data.date, 'time'],
        ['What the check found', ({ data }) => data.concerns.join('\n'), 'prose'],
        ['Reason', ({ data }) => data.reason, 'prose'],
        ['Confirmed by', ({ actor }) => actor, 'prose'],
        ['At', ({ time }) => time, 'time'],
        ['Event', ({ position }) => position, 'figure'],
      ],
      { file: '8-1-c-judgement.csv' },
    )}
    <h3>Earlier decisions that still stand</h3>
    <p class="lead">They belong to an earlier period, and are not counted in this one.</p>
    ${table(
      tables['8-1-c-earlier-decisions.csv'].toReversed(),
      [
        ['Proposal', (row) => row.proposal],
        ['The committee decided', (row) => row.terms, 'prose'],
        ['Approved by', (row) => row.approved_by, 'prose'],
        ['At', (row) => row.closed, 'time'],
      ],
      { file: '8-1-c-earlier-decisions.csv', most: 25 },
    )}`;
}

function articleOn(proposal: ListedProposal, { members, survey }: Article8): Html {
  const { id, terms, reason, proposers, opened, impact, changes, votes, comments } = proposal;
  const causes = terms.kind === 'restatement' ? terms.causes : [];
  const inputs = survey.deliveries
    .filter(({ position }) => causes.includes(position))
    .flatMap(({ samples }) => samples);
  const earlierImpacts = [...new Set(votes.map((vote) => vote.impact))].filter((each) => each !== impact);
  const largestWeights = impact.weights.toSorted(
    (a, b) => Math.abs(Number(b.after) - Number(b.before)) - Math.abs(Number(a.after) - Number(a.before)),
  );
  const part = (heading: string, rows: readonly unknown[], content: Html): Html | false =>
    rows.length > 0 &&
    html`<h4>${heading}</h4>
      ${content}`;
  return html`<article>
    <h3>${id}: ${terms.kind}, ${proposal.status}</h3>
    ${facts({
      Proposal: capitalised(clauseOf(terms)),
      Reason: reason,
      Opened: `${readableTime(opened.time)}, in event ${opened.position}. Proposed by ${listed(proposers) || 'the platform'}`,
      Consultation: capitalised(readableTime(consultationOn(proposal))),
      'Impact shown': `${summaryOf(impact)} (Event ${impact.position})`,
      'Shown earlier': earlierImpacts.map((each) => `${summaryOf(each)} (Event ${each.position})`).join('\n'),
      Outcome: outcomeOf(proposal),
      Announced: proposal.announcedAt && readableTime(proposal.announcedAt),
    })}
    ${part(
      'Votes',
      votes,
      table(voteEntries(proposal, members), [
        ['Member', (row) => row.member, 'prose'],
        ['Vote', ({ vote = '', fate = '' }) => (fate === 'stands' ? vote : `${vote} (${fate})`)],
        ['At', (row) => row.time, 'time'],
        ['Reason', (row) => row.reason, 'prose'],
        ['Event', (row) => row.position, 'figure'],
        ['Impact seen', (row) => `event ${row.impact_position ?? ''}`],
        ['Appointed', ({ appointment_position: at }) => (at === undefined ? 'NOT SHOWN' : `event ${at}`)],
      ]),
    )}
    ${part(
      'What changes in the definition',
      changes,
      table(changes, [
        ['Field', ({ field }) => field, 'prose'],
        ['Before', ({ before = '(none)' }) => before, 'prose'],
        ['After', ({ after = '(none)' }) => after, 'prose'],
      ]),
    )}
    ${part(
      'Late or corrected inputs',
      inputs,
      table(inputs, [
        ['Input', ({ name }) => name, 'prose'],
        ['Date', ({ date }) => date, 'time'],
        ['Before', ({ replaces = '(none)' }) => replaces, 'prose'],
        ['After', ({ value }) => value || 'cancelled', 'prose'],
        ['Received at', ({ receipt }) => receipt?.time, 'time'],
        ['Event', ({ receipt }) => receipt?.position, 'figure'],
      ]),
    )}
    ${part(
      'Levels in the impact',
      impact.levels,
      table(
        impact.levels,
        [
          ['Date', ({ date }) => date, 'time'],
          ['Ticker', ({ ticker }) => ticker],
          ['Before', ({ before = 'none' }) => before, 'figure'],
          ['After', ({ after = 'none' }) => after, 'figure'],
          ['Change, bp', ({ basisPoints }) => basisPoints?.toFixed(2), 'figure'],
        ],
        { file: '8-1-c-impact.csv', most: SOME_ROWS },
      ),
    )}
    ${part(
      'Weights in the impact, largest change first',
      largestWeights,
      table(
        largestWeights,
        [
          ['Ticker', ({ ticker }) => ticker],
          ['Holding', (row) => row.id],
          ['Before', ({ before }) => percent(before), 'figure'],
          ['After', ({ after }) => percent(after), 'figure'],
        ],
        { file: '8-1-c-impact.csv', most: SOME_ROWS },
      ),
    )}
    ${part(
      'Comments',
      comments,
      table(
        commentEntries(proposal),
        [
          ['Number', (row) => row.comment, 'figure'],
          ['At', (row) => row.time, 'time'],
          ['From', (row) => row.from, 'prose'],
          ['Comment', (row) => row.text ?? 'Confidential. It is only in events.jsonl.', 'prose'],
          ['Reply', (row) => row.reply, 'prose'],
        ],
        { file: '8-1-c-comments.csv' },
      ),
    )}
  </article>`;
}

function outcomeOf({ status, closed, closing, quorum, dueBy, rescindedBy }: ListedProposal): string {
  const needed = `The quorum is ${counted(quorum, 'vote')}.`;
  if (!closed) return `Still open, and due by ${dueBy}. ${needed}`;
  const by = closing?.voters ? ` by ${listed(closing.voters)}` : '';
  return [
    `${capitalised(status)}${by} at ${readableTime(closed.time)}, in event ${closed.position}.`,
    closing?.voters && needed,
    closing?.reason,
    rescindedBy && `It was rescinded by ${rescindedBy}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
