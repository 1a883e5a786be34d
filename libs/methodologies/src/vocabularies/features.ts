import { FEATURE_SPELLINGS, FILLER_WORDS, IMPLIED_FEATURES } from './feature-spellings';
import type { ClosedColumn } from './unknown-values';
import { termsByKey, type Vocabulary, wordsOf } from './vocabulary';

/** A definition's tags have at most 100 characters. */
const MOST_WORDS_IN_A_TERM = 50;

const keyOf = (text: string): string => wordsOf(text).join('');
const KNOWN = termsByKey(FEATURE_SPELLINGS, keyOf);

/** One tag may hold several features, joined by commas, slashes or spaces. */
export const FEATURES: Vocabulary = {
  keyOf,
  implied: new Map(Object.entries(IMPLIED_FEATURES)),
  split: (text) => partsOf(text, new Map()),
  read(text, declared) {
    const parts = partsOf(text, declared).map((part) => ({ part, terms: termsIn(wordsOf(part), declared) }));
    return {
      terms: parts.flatMap(({ terms = [] }) => terms),
      unknown: parts.filter(({ terms }) => !terms).map(({ part }) => part),
    };
  },
};

export const FEATURE_COLUMN: ClosedColumn = {
  noun: 'feature',
  wayOut: 'add a feature to excludedFeatures to keep its bonds out, or to otherFeatures to let them in',
};

/** A slash lies between two features, unless the whole reads as one, as "fixed/floating" does. */
function partsOf(text: string, declared: ReadonlyMap<string, string>): string[] {
  return text
    .split(/[,|+&\n]/)
    .flatMap((whole) => {
      const parts = whole.split('/');
      const isOne = (termsIn(wordsOf(whole), declared)?.length ?? Infinity) <= 1;
      return !isOne && parts.some((part) => termsIn(wordsOf(part), declared)?.length) ? parts : [whole];
    })
    .map((part) => part.trim())
    .filter(Boolean);
}

/** The longest terms that use up every word. One unknown word spoils them all, as it may be a "non" or a "formerly". */
function termsIn(words: readonly string[], declared: ReadonlyMap<string, string>): readonly string[] | undefined {
  const termsFrom = new Map<number, readonly string[]>([[words.length, []]]);
  for (let start = words.length - 1; start >= 0; start--) {
    let key = '';
    for (const [at, word] of words.slice(start, start + MOST_WORDS_IN_A_TERM).entries()) {
      key += word;
      const [term, rest] = [KNOWN.get(key) ?? declared.get(key), termsFrom.get(start + at + 1)];
      if (rest && term !== undefined) termsFrom.set(start, [term, ...rest]);
      else if (rest && FILLER_WORDS.includes(key)) termsFrom.set(start, rest);
    }
  }
  return termsFrom.get(0);
}
