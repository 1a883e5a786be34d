import { listed } from '@plumbline/refusal';
import type { Meaning, Vocabulary } from './vocabulary';

/** A recorded value, as a definition reads it. Its terms include those that it implies. */
export interface ReadValue extends Meaning {
  readonly text: string;
}

/** A list in a definition, read in the same vocabulary as the data that it is compared with. */
export class DefinitionList {
  private readonly declared = new Map<string, string>();
  /** An item such as "senior secured" has several terms, and matches only a security that has them all. */
  private readonly items: readonly (readonly string[])[];
  private readonly otherTerms: ReadonlySet<string>;
  /** Every review meets the same few values many times. */
  private readonly values = new Map<string, ReadValue>();

  /**
   * An item that the vocabulary does not know is declared, by standing in the list or among the `others`. A known term
   * among the `others` implies nothing, so that an index can leave out mega caps and still take large ones.
   */
  constructor(
    private readonly vocabulary: Vocabulary,
    items: readonly string[],
    others: readonly string[] = [],
  ) {
    const apart = (list: readonly string[]): readonly string[] =>
      list.flatMap((item) => vocabulary.split?.(item) ?? item);
    for (const item of apart([...others, ...items]))
      if (vocabulary.read(item, new Map()).terms.length === 0) this.declared.set(vocabulary.keyOf(item), item);
    const termsOf = (item: string): readonly string[] => vocabulary.read(item, this.declared).terms;
    this.items = apart(items)
      .map(termsOf)
      .filter((terms) => terms.length > 0);
    this.otherTerms = new Set(apart(others).flatMap(termsOf));
  }

  read(text: string): ReadValue {
    let value = this.values.get(text);
    if (!value) {
      const { terms, unknown } = this.vocabulary.read(text, this.declared);
      const implied = terms.flatMap((term) =>
        this.otherTerms.has(term) ? [] : (this.vocabulary.implied?.get(term) ?? []),
      );
      value = { text, terms: [...new Set([...terms, ...implied])], unknown };
      this.values.set(text, value);
    }
    return value;
  }

  /** The items of the list that one security's values match between them. */
  matchedBy(values: readonly ReadValue[]): string[] {
    if (values.length === 0) return [];
    const isHeld = (term: string): boolean => values.some(({ terms }) => terms.includes(term));
    return this.items.filter((terms) => terms.every(isHeld)).map((terms) => terms.join(' '));
  }

  /** An unknown value rules nothing out, or it would hide the security's other unknown values, and itself. */
  mayInclude({ terms, unknown }: ReadValue): boolean {
    return unknown.length > 0 || this.items.some((item) => item.every((term) => terms.includes(term)));
  }
}

/** For a trace: the value, with how it was read if that is not as it stands. */
export function describeValue({ text, terms, unknown }: ReadValue): string {
  if (terms.length === 1 && terms[0] === text) return text;
  if (terms.length === 0 && unknown.length > 0) return `${text} (not known)`;
  const rest = unknown.length > 0 ? `; ${listed(unknown)} not known` : '';
  return `${text} (read as ${listed(terms) || 'nothing'}${rest})`;
}
