import { type Day, isoDate } from '@plumbline/calendar';
import { cessationDay, launchDay, tickersOf, versionOn } from '@plumbline/engine';
import type { StoredIndexRules } from '@plumbline/indexes/plain';
import { decimalText, methodologyOf } from '@plumbline/methodologies';
import type { StatementWording } from './wording';
import { counted, listed } from './words';

export interface StatementSection {
  readonly heading: string;
  readonly text: string;
}

/** A benchmark statement on the points of Article 27. */
export interface Statement {
  readonly index: string;
  readonly version: number;
  readonly sections: readonly StatementSection[];
  readonly parameters: readonly { readonly name: string; readonly value: string }[];
}

/** Every figure in it comes from the version of the definition that determines `day`. */
export function statementIn(wording: StatementWording, rules: StoredIndexRules, day: Day): Statement {
  const { definition, amendment } = versionOn(rules, day);
  const { id, name, currency, calendar, baseDate, baseValue, decimals, carryForwardDays, governance } = definition;
  const { tick } = definition;
  const { quorum, restatement, moveTolerance, consultationDays, rebalanceApproval } = governance;
  const [launch, cessation] = [launchDay(rules), cessationDay(rules)];
  const { schedule } = methodologyOf(definition);
  const rebalances = schedule.rebalancesDaily
    ? 'Its daily changes of weight follow the rules, with no discretion.'
    : rebalanceApproval === 'each'
      ? 'Each scheduled rebalance of the live index needs its own approval.'
      : 'Scheduled rebalances that follow the rules have standing approval.';

  const sections: Readonly<Record<string, string>> = {
    'What it measures':
      `${name} (${listed(tickersOf(definition))}) measures ${wording.measures}. ` +
      `It is calculated in ${currency} on the calendar ${calendar}, starts at ${baseValue} on ${baseDate}, and is published to ${counted(decimals, 'decimal place')}${tick ? `, as the nearest multiple of ${tick}` : ''}. ` +
      (Number.isFinite(launch)
        ? `Levels are live from ${isoDate(launch)}; earlier ones are back-tested, and so are any that were published before the launch was decided.`
        : 'It has not been launched, so every level is back-tested.'),
    'Input data':
      'A traded close comes first, then a quote, then an evaluated price, and judgement last. Each input is recorded with its source and the person who submitted it. ' +
      `A live day on which a price moves by more than ${decimalText((moveTolerance * 100).toPrecision(12))}% waits until an operator confirms it. ` +
      'So does one with no prices, a stale price, or another input or a level beyond its tolerance.' +
      (definition.governance.fourEyes ? ' Whoever imported a figure cannot confirm it.' : ''),
    Discretion:
      `The index committee may ${listed(wording.discretions, 'or')}. ` +
      `Each decision needs a reason and the votes of ${counted(quorum, 'member')}, none of whom proposed it. ${rebalances}`,
    'Stress and missing data':
      `A missing price is carried forward for at most ${counted(carryForwardDays, 'index day')}, and each level that uses it is flagged. ` +
      'After that, the index stops until the price arrives or the committee decides. ' +
      (methodologyOf(definition).constituents ? 'A constituent is carried for as long as it is suspended. ' : '') +
      'A market disruption is recorded with its reason, and a delay has an owner and a deadline.',
    'Errors and re-determination':
      'A correction never changes a published level by itself: it opens a restatement for the committee. ' +
      `The policy recommends restating an error of ${restatement.thresholdBp} basis points or more that is found within ${counted(restatement.windowDays, 'index day')}. ` +
      'The first level stays on record, and so does a decision not to restate.',
    'Changes and cessation':
      `A material change of methodology is consulted on for ${counted(consultationDays, 'day')}, and each comment is answered before the vote. ` +
      "Factors outside the administrator's control may force a change or an end, which may affect the contracts and funds that refer to the index. " +
      (Number.isFinite(cessation)
        ? `Its last level is that of ${isoDate(cessation)}.`
        : 'No cessation has been decided.'),
    Limitations:
      'The index is unreliable when its inputs are not traded, or are missing for long. Back-tested levels were calculated with hindsight. ' +
      wording.limitations.map((sentence) => `${sentence} `).join('') +
      "Where it follows another administrator's rulebook, these are not that administrator's official levels. " +
      "This statement is generated from the index's parameters, and is to be reviewed at least every two years.",
  };
  return {
    index: id,
    version: rules.version + amendment,
    sections: Object.entries(sections).map(([heading, text]) => ({ heading, text })),
    parameters: Object.entries(definition.parameters as object).map(([parameter, value]) => ({
      name: parameter,
      value: typeof value === 'string' ? value : JSON.stringify(value),
    })),
  };
}
