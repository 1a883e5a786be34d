import type { IndexContext } from '../core/context';
import { hasCorrection } from '../core/revisions';
import { COUNTRIES } from '../vocabularies/countries';
import { DefinitionList } from '../vocabularies/definition-list';
import { FEATURES } from '../vocabularies/features';
import { issuerKey } from '../vocabularies/names';
import { LETTER_FOR_LETTER } from '../vocabularies/vocabulary';
import { corrections } from './corrections';
import type { Parameters } from './parameters';

/** How a definition reads the words in a bond's row. */
export interface Vocabularies {
  readonly countries: DefinitionList;
  readonly excludedFeatures: DefinitionList;
  readonly issuerKey: (name: string) => string;
}

/** They remember what they have read, so each definition keeps its own from one review to the next. */
const byDefinition = new WeakMap<object, Vocabularies>();

export function vocabulariesOf({ definition, parameters }: IndexContext<Parameters>): Vocabularies {
  let vocabularies = byDefinition.get(definition);
  if (!vocabularies) {
    const { countries, otherCountries, excludedFeatures, otherFeatures } = parameters;
    const areClosed = hasCorrection(definition, corrections.closedVocabularies);
    vocabularies = {
      countries: new DefinitionList(areClosed ? COUNTRIES : LETTER_FOR_LETTER, countries, otherCountries),
      excludedFeatures: new DefinitionList(areClosed ? FEATURES : LETTER_FOR_LETTER, excludedFeatures, otherFeatures),
      issuerKey: hasCorrection(definition, corrections.issuerSpellings) ? remembering(issuerKey) : (name) => name,
    };
    byDefinition.set(definition, vocabularies);
  }
  return vocabularies;
}

function remembering(keyOf: (name: string) => string): (name: string) => string {
  const keys = new Map<string, string>();
  return (name) => {
    const key = keys.get(name) ?? keyOf(name);
    keys.set(name, key);
    return key;
  };
}
