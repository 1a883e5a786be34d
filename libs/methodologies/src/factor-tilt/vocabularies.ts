import type { IndexContext } from '../core/context';
import { hasCorrection } from '../core/revisions';
import { COUNTRIES } from '../vocabularies/countries';
import { DefinitionList } from '../vocabularies/definition-list';
import { companyKey, sectorKey } from '../vocabularies/names';
import { SIZES } from '../vocabularies/sizes';
import { LETTER_FOR_LETTER } from '../vocabularies/vocabulary';
import { corrections } from './corrections';
import type { Parameters } from './parameters';

/** How a definition reads the words in an equity's row. */
export interface Vocabularies {
  readonly countries: DefinitionList;
  readonly sizes: DefinitionList;
  readonly companyKey: (name: string) => string;
  readonly sectorKey: (name: string) => string;
}

/** They remember what they have read, so each definition keeps its own. */
const byDefinition = new WeakMap<object, Vocabularies>();

const asRecorded = (name: string): string => name;

export function vocabulariesOf({ definition, parameters }: IndexContext<Parameters>): Vocabularies {
  let vocabularies = byDefinition.get(definition);
  if (!vocabularies) {
    const { countries, otherCountries, sizes, otherSizes } = parameters;
    const areClosed = hasCorrection(definition, corrections.closedVocabularies);
    const joinsSpellings = hasCorrection(definition, corrections.nameSpellings);
    vocabularies = {
      countries: new DefinitionList(areClosed ? COUNTRIES : LETTER_FOR_LETTER, countries, otherCountries),
      sizes: new DefinitionList(areClosed ? SIZES : LETTER_FOR_LETTER, sizes, otherSizes),
      companyKey: joinsSpellings ? companyKey : asRecorded,
      sectorKey: joinsSpellings ? sectorKey : asRecorded,
    };
    byDefinition.set(definition, vocabularies);
  }
  return vocabularies;
}
