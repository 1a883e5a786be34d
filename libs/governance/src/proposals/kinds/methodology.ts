import { catalogueOf, parseDefinition } from '@plumbline/books';
import { toDay } from '@plumbline/calendar';
import { KnownFacts, NO_FACTS, type TermsOf, tickersOf, versionsOf } from '@plumbline/engine';
import { canonicalJson } from '@plumbline/event-log';
import { type DefinitionFault, methodologyOf, withRevision, withStatedRevision } from '@plumbline/methodologies';
import { invalid, Refusal } from '@plumbline/refusal';
import { changesOfVersion } from '../../impact/changed-fields';
import { onLatestVersion, requireNoLaterVersion, requireNoOpenConflict, writtenAgainst } from '../amendments';
import { isSameKindAndDate, type RequestedKind, TO_LAST_CLOSE, type ValidationContext } from './proposal-kind';

/** What makes an index the same index. A change of one of these is a new index. */
const IDENTITY = ['id', 'methodology', 'currency', 'baseDate', 'baseValue'] as const;
const NAME = 'the new definition';

export const methodology: RequestedKind<'methodology'> = {
  parse({ date, definition: given, material = false }, governance) {
    const written = parseDefinition(NAME, JSON.stringify(given, null, 2)).definition;
    const base = writtenAgainst(written, governance);
    const definition = onLatestVersion(withRevision(written, base), base, date, governance.rules);
    requireNoOpenConflict(definition, governance);
    return { kind: 'methodology', date, definition, isMaterial: material };
  },
  validate,
  preview: TO_LAST_CLOSE,
  announce: (terms, { rulesBefore }) => [`The changes are: ${changesOfVersion(rulesBefore, terms).join('; ')}.`],
  supersedes: isSameKindAndDate,
};

async function validate({ definition, date }: TermsOf<'methodology'>, context: ValidationContext): Promise<void> {
  const { rules } = context.governance;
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
  requireNoLaterVersion(rules, date);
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
