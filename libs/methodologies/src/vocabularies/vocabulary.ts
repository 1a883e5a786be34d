/** What a recorded value says. */
export interface Meaning {
  /** In the vocabulary's own spelling, or in the definition's where that declares them. */
  readonly terms: readonly string[];
  /** The parts that are neither known nor declared, as they were written. */
  readonly unknown: readonly string[];
}

/** The values that a column of reference data can have, with the ways in which vendors spell them. */
export interface Vocabulary {
  /** The form in which two spellings are compared. */
  keyOf(text: string): string;
  /** `declared` holds the definition's own terms, by key. */
  read(text: string, declared: ReadonlyMap<string, string>): Meaning;
  /** The items that one text joins, where a text may hold several. */
  split?(text: string): readonly string[];
  /** The terms that a term also counts as. They imply nothing further. */
  readonly implied?: ReadonlyMap<string, readonly string[]>;
}

/** Revision 1's reading: every value is a term, and matches only itself. */
export const LETTER_FOR_LETTER: Vocabulary = {
  keyOf: (text) => text,
  read: (text) => ({ terms: [text], unknown: [] }),
};

/** A vocabulary whose values are one term each. `spellings` gives each term's others. */
export function vocabularyOf(
  spellings: Readonly<Record<string, readonly string[]>>,
  keyOf: Vocabulary['keyOf'],
): Vocabulary {
  const known = termsByKey(spellings, keyOf);
  return {
    keyOf,
    read(text, declared) {
      const term = known.get(keyOf(text)) ?? declared.get(keyOf(text));
      return term === undefined ? { terms: [], unknown: [text] } : { terms: [term], unknown: [] };
    },
  };
}

export function termsByKey(
  spellings: Readonly<Record<string, readonly string[]>>,
  keyOf: Vocabulary['keyOf'],
): Map<string, string> {
  return new Map(
    Object.entries(spellings).flatMap(([term, others]) => [term, ...others].map((each) => [keyOf(each), term])),
  );
}

/** Only marks that join words are dropped. Any other, as in `#N/A` or `callable?`, leaves the value unknown. */
export function wordsOf(text: string): string[] {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .split(/[\s\p{Pd}\p{Cf}_./()[\]:'’"]+/u)
    .filter(Boolean);
}
