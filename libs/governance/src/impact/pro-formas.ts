import { isoDate } from '@plumbline/calendar';
import { rebalancesOf, type RebalanceView, type Scenario } from '@plumbline/indexes';
import type { Weight } from '@plumbline/methodologies';
import { compareText } from '@plumbline/refusal';
import { type TargetChange, weightChanges } from './impact';

export type ProForma = Pick<RebalanceView, 'ticker' | 'reference' | 'targets'>;

/** The updates that these days decide, and that have not taken effect by the last of them. */
export function proFormasIn({ days, request }: Scenario): ProForma[] {
  const effected = new Set(
    days.flatMap(({ indexChanges }) =>
      indexChanges.flatMap((change) =>
        change.type === 'effective' ? [`${change.ticker} ${isoDate(change.reference)}`] : [],
      ),
    ),
  );
  return rebalancesOf(request.rules.definition.id, days)
    .filter(({ ticker, reference }) => !effected.has(`${ticker} ${reference}`))
    .map(({ ticker, reference, ids, weights }) => ({
      ticker,
      reference,
      targets: ids.map((id, at) => ({ id, weight: weights[at] ?? '' })),
    }));
}

export function targetChanges(before: readonly ProForma[], after: readonly ProForma[]): TargetChange[] {
  const keyOf = ({ reference, ticker }: ProForma): string => `${reference} ${ticker}`;
  const updates = [...new Map([...before, ...after].map((update) => [keyOf(update), update])).values()];
  return updates
    .sort((a, b) => compareText(keyOf(a), keyOf(b)))
    .flatMap((update) => {
      const weightsIn = (side: readonly ProForma[]): Weight[] =>
        (side.find((each) => keyOf(each) === keyOf(update))?.targets ?? []).map(({ id, weight }) => ({
          id,
          weight: Number(weight),
        }));
      return weightChanges(update.ticker, weightsIn(before), weightsIn(after)).map((change) => ({
        reference: update.reference,
        ...change,
      }));
    });
}
