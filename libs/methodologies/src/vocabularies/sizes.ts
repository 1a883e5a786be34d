import type { ClosedColumn } from './unknown-values';
import { type Vocabulary, vocabularyOf, wordsOf } from './vocabulary';

const SPELLINGS = {
  mega: ['giant'],
  large: ['big', 'lg', 'lrg', 'l', 'lc'],
  mid: ['medium', 'middle', 'med', 'm'],
  small: ['sm', 'sml', 's', 'sc'],
  micro: [],
  nano: [],
};

function keyOf(text: string): string {
  return wordsOf(text)
    .join('')
    .replace(/(?<=.)(market)?(caps?|capitali[sz]ation|sized?)$/, '');
}

/** A vendor that has no class for the very largest companies counts them as large. */
export const SIZES: Vocabulary = { ...vocabularyOf(SPELLINGS, keyOf), implied: new Map([['mega', ['large']]]) };

export const SIZE_COLUMN: ClosedColumn = {
  noun: 'size',
  wayOut: 'add a size to sizes to take it in, or to otherSizes to leave it out',
};
