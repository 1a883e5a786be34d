import type { Impact, LevelChange, ProposalDetail, ProposalPreview } from '@plumbline/governance';
import { counted, listed } from '@plumbline/refusal';
import { inputChangeLines, versionChangeLines } from './changes';
import { printable } from './messages';
import { section } from './sections';
import { alignedLines } from './table';
import { voteLines } from './votes';

const ROWS_AT_EACH_END = 10;

export function proposalLines(proposal: ProposalDetail): string[] {
  const { id, index, kind, status, decision, reason, proposers, consultation, conflict, group } = proposal;
  const made = consultation?.madeMaterial;
  const comments = consultation?.comments.flatMap(({ from, text, isConfidential, reply }, at) => [
    `${at + 1}. ${from}${isConfidential ? ' (confidential)' : ''}: ${text}`,
    `   Reply: ${reply ?? 'none yet'}`,
  ]);
  return [
    `${id}: ${kind} of ${index}, ${status} (revision ${proposal.revision})`,
    `Proposed: ${decision}.`,
    ...(proposal.rescindedBy ? [`Rescinded by ${proposal.rescindedBy}.`] : []),
    `By ${listed(proposers)} at ${proposal.openedAt}. Reason: ${reason}`,
    ...(proposal.isEmbargoed ? ['Embargoed until it is announced. That you have read it is recorded.'] : []),
    ...(group ? [`Other open proposals have the same cause: \`plumbline proposal ${id} --group\` shows them.`] : []),
    ...(conflict ? [`It cannot be approved: ${conflict}.`] : []),
    ...versionChangeLines(proposal.changes),
    ...inputChangeLines(proposal.inputs),
    '',
    ...impactLines(proposal.impact),
    ...(consultation
      ? section(`Consultation, closing at ${consultation.closes}`, [
          ...(made ? [`Made material by ${made.actor} at ${made.time}. Reason: ${made.reason}`] : []),
          `Back-test of old against new: ${levelsSentence(consultation.backtest)}`,
          ...(comments ?? []),
        ])
      : []),
    ...voteLines(proposal),
  ].map(printable);
}

export function previewLines(preview: ProposalPreview): string[] {
  return [...impactLines(preview), ...versionChangeLines(preview.changes)];
}

export function impactLines(impact: Impact): string[] {
  const { levels, weights, weightsOn = '', turnover, dependents, stop, recommendation } = impact;
  const { targets = [], warnings = [] } = impact;
  const levelRow = ({ date, ticker, before, after, basisPoints }: LevelChange): string[] => [
    date,
    ticker,
    before ?? '',
    after ?? '',
    String(basisPoints ?? ''),
  ];
  const weightRows = weights.map(({ ticker, id, before, after }) => [ticker, id, before, after]);
  return [
    levelsSentence(impact),
    ...(stop ? [`The index would stop: ${stop}`] : []),
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...(recommendation ? [`Recommendation: ${recommendation.action}. ${recommendation.reason}`] : []),
    `Dependent indexes: ${listed(dependents) || 'none'}.`,
    ...section('Levels', ends(['date', 'ticker', 'before', 'after', 'bp'], levels.map(levelRow))),
    ...section(
      `Weights at the close of ${weightsOn}, with a turnover of ${turnover}`,
      ends(['ticker', 'id', 'before', 'after'], weightRows),
    ),
    ...section(
      'Pro-forma weights, decided again',
      ends(
        ['reference', 'ticker', 'id', 'before', 'after'],
        targets.map(({ reference, ticker, id, before, after }) => [reference, ticker, id, before, after]),
      ),
    ),
  ].map(printable);
}

export function levelsSentence({ changedLevels, restatedLevels, firstChange = '', largest, through }: Impact): string {
  if (changedLevels === 0) return `No level differs${through ? `, up to ${through}` : ''}.`;
  const most =
    largest?.basisPoints === undefined
      ? ''
      : ` The largest difference is ${largest.basisPoints} bp, for ${largest.ticker} on ${largest.date}.`;
  return `From ${firstChange} on, ${counted(changedLevels, 'level differs', 'levels differ')}, of which ${restatedLevels} published.${most}`;
}

function ends(header: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const left = rows.length - 2 * ROWS_AT_EACH_END;
  if (left <= 0) return rows.length > 0 ? alignedLines(header, rows) : [];
  const lines = alignedLines(header, [...rows.slice(0, ROWS_AT_EACH_END), ...rows.slice(-ROWS_AT_EACH_END)]);
  return lines.toSpliced(1 + ROWS_AT_EACH_END, 0, `… and ${left} more, which --json lists`);
}
