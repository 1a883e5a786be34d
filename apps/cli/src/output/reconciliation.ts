import type { Episode, Reconciliation, WeightBreak } from '@plumbline/governance';
import { counted, listed } from '@plumbline/refusal';

const MOST_NAMED = 10;

/** All that is not the table of breaks. */
export function reconciliationSentences(outcome: Reconciliation): string[] {
  const { ticker, file, from, to, counts, episodes, onlyOurs, onlyTheirs, weights } = outcome;
  const unexplained = counts.episodes - episodes.length;
  return [
    `${ticker} has ${counted(counts.breaks, 'break')} in ${counted(counts.compared, 'day')}, from ${from} to ${to}.`,
    ...episodes.map(episodeSentence),
    ...(unexplained > 0 ? [`And ${counted(unexplained, 'more run')} of breaks: --from starts at a later day.`] : []),
    ...lacking(file, onlyOurs, outcome),
    ...lacking(ticker, onlyTheirs, outcome),
    ...(weights
      ? [
          `Its weights at the close of ${weights.date} have ${counted(weights.breaks.length, 'break')}.`,
          ...weights.breaks.map(weightSentence),
        ]
      : []),
  ];
}

function episodeSentence({ kind, from, to, days, differenceBp, causes }: Episode): string {
  const what = {
    'one-day': `A one-day break of ${differenceBp} bp on ${from}.`,
    lasting: `A lasting shift of ${differenceBp} bp from ${from} to ${to} (${counted(days, 'day')}).`,
    'latest-day': `A break of ${differenceBp} bp on ${from}, the last day compared, which may or may not last.`,
  }[kind];
  return `${what} On ${from}: ${causes.join('; ') || 'no corporate event, rebalance or carried price'}.`;
}

/** A gap inside the days compared is named. A history that is merely longer is only counted. */
function lacking(side: string, dates: readonly string[], { from, to }: Reconciliation): string[] {
  const inside = dates.filter((date) => date > from && date < to);
  const more = inside.length > MOST_NAMED ? [`${inside.length - MOST_NAMED} more, which --json lists`] : [];
  const spans = [dates.filter((date) => date < from), dates.filter((date) => date > to)].flatMap((span) =>
    span.length > 1 ? `the ${counted(span.length, 'day')} from ${span[0] ?? ''} to ${span.at(-1) ?? ''}` : span,
  );
  const parts = [...inside.slice(0, MOST_NAMED), ...more, ...spans];
  return parts.length > 0 ? [`${side} lacks ${listed(parts)}.`] : [];
}

function weightSentence({ id, ours = '', theirs = '', differenceBp = '', missingFrom }: WeightBreak): string {
  if (missingFrom) return `  ${id} is only in ${missingFrom === 'ours' ? 'theirs' : 'ours'}.`;
  return `  ${id} is ${ours} in ours and ${theirs} in theirs: ${differenceBp} bp.`;
}
