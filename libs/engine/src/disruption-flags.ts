import { type DayContext, methodologyOf } from '@plumbline/methodologies';
import { tickersOf } from './rules/catalogue';

/** Flags the disruptions of what an index reads or, if it holds securities, of those that it holds. */
export function flagDisruptions(today: DayContext, state: unknown, disrupted: readonly string[]): void {
  const { definition, facts, day, trace } = today;
  const methodology = methodologyOf(definition);
  for (const series of disrupted) {
    for (const disruption of facts.disruptions(series, day)) {
      const isSecurity = methodology.constituents && methodology.data.inputs(today).prices.includes(series);
      const holders = isSecurity
        ? tickersOf(definition).filter((ticker) =>
            methodology.calculation.weights(state, definition, ticker).some(({ id }) => id === series),
          )
        : [undefined];
      const sentence = `Disruption of ${series} (${disruption.kind}): ${disruption.reason}`;
      for (const ticker of holders)
        trace.flag('disrupted', `${series} has a disruption of the kind ${disruption.kind}.`, ticker);
      if (holders.length > 0) trace.fact(sentence, disruption);
    }
  }
}
