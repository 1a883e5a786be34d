import { catalogueOf, parseDefinition } from '@plumbline/books';
import { isoDate, toDay } from '@plumbline/calendar';
import { decisionsOf, KnownFacts, NO_FACTS, type TermsOf, tickersOf, versionsOf } from '@plumbline/engine';
import { canonicalJson } from '@plumbline/event-log';
import { type DefinitionFault, methodologyOf, withRevision, withStatedRevision } from '@plumbline/methodologies';
import { invalid, Refusal } from '@plumbline/refusal';
import { changesOfVersion } from '../../impact/changed-fields';
import { isSameKindAndDate, type RequestedKind, TO_LAST_CLOSE, type ValidationContext } from './proposal-kind';

/** What makes an index the same index. A change of one of these is a new index. */
const IDENTITY = ['id', 'methodology', 'currency', 'baseDate', 'baseValue'] as const;
const NAME = 'the new definition';

export const methodology: RequestedKind<'methodology'> = {
  parse({ date, definition, material = false }, { rules }) {
    const written = parseDefinition(NAME, JSON.stringify(definition, null, 2)).definition;
    return {
      kind: 'methodology',
      date,
      definition: withRevision(written, versionsOf(rules).at(-1)?.definition),
      isMaterial: material,
    };
  },
  validate,
  preview: TO_LAST_CLOSE,
  announce: (terms, { rulesBefore }) => [`The changes are: ${changesOfVersion(rulesBefore, terms).join('; ')}.`],
  supersedes: isSameKindAndDate,
};

async function validate({ definition, date }: TermsOf<'methodology'>, context: ValidationContext): Promise<void> {
  const { index, rules } = context.governance;
  const [first, ...later] = versionsOf(rules);
  const latest = later.at(-1) ?? first;
  const changed = IDENTITY.find((key) => definition[key] !== first.definition[key]);
  if (changed)
    throw refusal({
      path: [changed],
      problem: `must stay ${first.definition[changed]}: another would be another index`,
    });
  const lost = tickersOf(latest.definition).find((ticker) => !tickersOf(definition).includes(ticker));
  if (lost) throw refusal({ path: ['parameters'], problem: `must keep the ticker ${lost}` });
  if (toDay(date) < latest.after) {
    throw new Refusal(
      'conflict',
      `a version of ${index} already takes over from ${isoDate(latest.after)}, and a new one cannot start before it; rescind ${decisionsOf(rules, 'methodology').at(-1)?.proposal} first`,
    );
  }
  if (canonicalJson(withStatedRevision(definition)) === canonicalJson(withStatedRevision(latest.definition)))
    throw invalid(`${NAME} is the same as the present one`);
  const fault = methodologyOf(definition).definition.faultInAmendment(definition, latest.definition, toDay(date));
  if (fault) throw refusal(fault);

  const { definitions, calendars } = await context.definitionsAndCalendars();
  catalogueOf(
    [{ name: NAME, definition, refusal }],
    new KnownFacts({ ...NO_FACTS, records: { calendars } }),
    definitions,
  );
}

function refusal({ path, problem }: DefinitionFault): Refusal {
  return invalid(`in ${NAME}, ${path.join('.')} ${problem}`);
}
