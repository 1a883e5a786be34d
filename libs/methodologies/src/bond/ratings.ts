const withNotches = (grades: readonly string[], notches: readonly string[]): string[] =>
  grades.flatMap((grade) => notches.map((notch) => grade + notch));

/** Best first. S&P and Fitch share the first scale, and the two scales agree notch for notch. */
export const LETTER_RATINGS: readonly string[] = [
  'AAA',
  ...withNotches(['AA', 'A', 'BBB', 'BB', 'B', 'CCC'], ['+', '', '-']),
  'CC',
  'C',
  'RD',
  'SD',
  'D',
];
export const MOODYS_RATINGS: readonly string[] = [
  'Aaa',
  ...withNotches(['Aa', 'A', 'Baa', 'Ba', 'B', 'Caa'], ['1', '2', '3']),
  'Ca',
  'C',
];

const NOTCHES = new Map(
  [LETTER_RATINGS, MOODYS_RATINGS].flatMap((scale) => scale.map((rating, notch) => [rating, notch])),
);

export function isAtLeast(rating: string, floor: string): boolean {
  return (NOTCHES.get(rating) ?? Infinity) <= (NOTCHES.get(floor) ?? -Infinity);
}
