import type { RecordedReconciliation, Registers } from '@plumbline/governance/plain';
import type { Period } from '../../recalculate/figures';
import type { Entry } from './columns';
import { counted, listed } from './words';

/** Those that compared any of the period's days. */
export function reconciliationsIn({ reconciliations }: Registers, period: Period): Entry<'reconciliations.csv'>[] {
  return reconciliations
    .filter(({ from, to }) => from <= period.to && to >= period.from)
    .map((each) => {
      const { ticker, from, to, file, sha256, toleranceBp, counts, weights, knownAt, actor, time, position } = each;
      return {
        ...{ ticker, from, to, file, sha256, tolerance_bp: toleranceBp, days_compared: counts.compared },
        ...{ breaks: counts.breaks, weight_breaks: weights && counts.weightBreaks, findings: findingsOf(each) },
        ...{ known_at: knownAt, recorded_by: actor, time, position },
      };
    });
}

function findingsOf({ episodes, counts, weights }: RecordedReconciliation): string {
  const more = counts.episodes - episodes.length;
  return [
    ...episodes.map(
      ({ kind, from, to, differenceBp, causes }) =>
        `A ${kind} break of ${differenceBp} bp ${from === to ? `on ${from}` : `from ${from} to ${to}`}${causes.length > 0 ? `, with ${listed(causes)}` : ''}.`,
    ),
    more > 0 && `The event leaves out ${more} more.`,
    counts.onlyOurs > 0 && `The file lacks ${counted(counts.onlyOurs, 'day')}.`,
    counts.onlyTheirs > 0 && `The index lacks ${counted(counts.onlyTheirs, 'day')}.`,
    weights && `The weights of ${weights.date} have ${counted(counts.weightBreaks, 'break')} against ${weights.file}.`,
  ]
    .filter(Boolean)
    .join('\n');
}
