import type { LoggedEvent } from '@plumbline/event-log/plain';
import type { Confirmation } from '@plumbline/indexes/plain';
import { toPlaces } from '@plumbline/methodologies';
import type { Entry } from './columns';
import type { Members } from './members';
import { type ProposalRecord, type RecordedImpact, WHY_LISTED } from './proposals';
import { clauseOf } from './terms';
import { counted, listed } from './words';

// The tables of Article 8(1)(c).

export interface ListedProposal extends ProposalRecord {
  readonly why: keyof typeof WHY_LISTED;
  readonly rescindedBy?: string;
}

export function proposalEntry(proposal: ListedProposal): Entry<'8-1-c-judgement.csv'> {
  const { id, terms, status, closing, votes, opened } = proposal;
  return {
    proposal: id,
    kind: terms.kind,
    date: terms.date,
    terms: termsOf(proposal),
    reason: proposal.reason,
    proposed_by: proposal.proposers.join('; '),
    votes: votes
      .map(
        ({ actor, choice, fate, reason }) => `${actor}: ${choice}${fate === 'stands' ? '' : ` (${fate})`}, "${reason}"`,
      )
      .join('\n'),
    outcome: [status, closing?.reason].filter(Boolean).join(': '),
    closed: proposal.closed?.time,
    position: opened.position,
    consultation: consultationOn(proposal),
    opened: opened.time,
    quorum: proposal.quorum,
    impact: summaryOf(proposal.impact),
    rescinded_by: proposal.rescindedBy,
    announced: proposal.announcedAt,
    listed_because: WHY_LISTED[proposal.why],
  };
}

export function confirmationEntry(event: LoggedEvent<Confirmation>): Entry<'8-1-c-judgement.csv'> {
  const { data, actor, time, position } = event;
  return {
    kind: 'confirmation',
    date: data.date,
    terms: data.concerns.join('; '),
    reason: data.reason,
    proposed_by: actor,
    outcome: 'confirmed',
    closed: time,
    position,
    listed_because: WHY_LISTED.dated,
  };
}

export function voteEntries({ id, votes }: ProposalRecord, members: Members): Entry<'8-1-c-votes.csv'>[] {
  return votes.map(({ revision, actor, choice, reason, time, position, fate, impact }) => {
    const appointment = members.appointmentOf(actor, position);
    return {
      ...{ proposal: id, revision, member: actor, vote: choice, reason, time, position, fate },
      was_member: appointment ? 'yes' : 'not shown',
      member_since: appointment?.time,
      appointed_by: appointment?.actor,
      appointment_position: appointment?.position,
      impact_seen: summaryOf(impact),
      impact_position: impact.position,
    };
  });
}

/** Of each revision that was voted on, and of the last. */
export function impactEntries({ id, votes, impact: last }: ProposalRecord): Entry<'8-1-c-impact.csv'>[] {
  return [...new Set([...votes.map(({ impact }) => impact), last])].flatMap((impact) => {
    const about = { proposal: id, impact_position: impact.position };
    return [
      ...impact.levels.map((level) => ({ ...about, ...level, figure: 'level', change_bp: level.basisPoints })),
      ...impact.weights.map((weight) => ({ ...about, ...weight, figure: 'weight', date: impact.weightsOn })),
      ...(impact.targets ?? []).map((target) => ({ ...about, ...target, figure: 'target', date: target.reference })),
    ];
  });
}

/** Article 13 keeps a confidential comment from the public. These files get passed on, so they only say that there is one. */
export function commentEntries({ id, comments }: ProposalRecord): Entry<'8-1-c-comments.csv'>[] {
  return comments.map(({ time, isConfidential, from, text, reply }, at) => ({
    ...{ proposal: id, comment: at + 1, time },
    ...(isConfidential ? { confidential: 'yes' } : { confidential: 'no', from, text, reply }),
  }));
}

export function earlierEntry(proposal: ProposalRecord): Entry<'8-1-c-earlier-decisions.csv'> {
  const { id, terms, closing, closed, opened } = proposal;
  return {
    ...{ proposal: id, kind: terms.kind, date: terms.date, terms: termsOf(proposal) },
    ...{ approved_by: closing?.voters?.join('; '), closed: closed?.time, position: opened.position },
  };
}

export function termsOf({ terms, changes }: ProposalRecord): string {
  const fields = changes.map(
    ({ field, before = 'nothing', after = 'nothing' }) => `${field} from ${before} to ${after}`,
  );
  return clauseOf(terms) + (fields.length > 0 ? `, changing ${fields.join('; ')}` : '');
}

export function summaryOf(impact: RecordedImpact): string {
  const { through, changedLevels, restatedLevels, firstChange = '', largest, weights, weightsOn, targets } = impact;
  const { turnover, dependents, stop, recommendation, warnings = [] } = impact;
  return [
    changedLevels === 0
      ? `No level changes${through ? `, up to ${through}` : ''}.`
      : `It changes ${counted(changedLevels, 'level')} from ${firstChange} on, ${restatedLevels} of them published.`,
    largest?.basisPoints !== undefined &&
      `The largest change is ${toPlaces(largest.basisPoints, 2)} bp: ${largest.ticker} on ${largest.date}, from ${largest.before ?? ''} to ${largest.after ?? ''}.`,
    weights.length > 0 &&
      `It changes weights${weightsOn ? ` at the close of ${weightsOn}` : ''}, with a turnover of ${toPlaces(Number(turnover) * 100, 2)}%.`,
    targets && 'It changes the target weights of an update that has yet to take effect.',
    dependents.length > 0 && `${listed(dependents)} ${dependents.length > 1 ? 'depend' : 'depends'} on this index.`,
    stop && `The index would stop: ${stop}.`,
    recommendation && `The policy recommends to ${recommendation.action}. ${recommendation.reason}`,
    ...warnings,
  ]
    .filter(Boolean)
    .join(' ');
}

export function consultationOn({ consultationCloses, madeMaterial, comments }: ProposalRecord): string {
  if (!consultationCloses) return '';
  const how = madeMaterial
    ? `made material by ${madeMaterial.actor} at ${madeMaterial.time}, "${madeMaterial.reason}"`
    : 'proposed as material';
  const replies = comments.filter(({ reply }) => reply !== undefined).length;
  return `${how}; until ${consultationCloses}; ${counted(comments.length, 'comment')}, ${replies} answered`;
}
