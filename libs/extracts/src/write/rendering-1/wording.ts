import { z } from 'zod';

export const WORDING_FILE = 'wording.json';

const phrase = z.string();
const phrases = z.array(phrase);

/**
 * The phrases that a report takes from the methodologies and the kinds of decision. A later release may put them
 * otherwise, so an extract carries those that it was made with. They hold none of the records.
 */
export const wordingSchema = z.object({
  statement: z.object({ measures: phrase, discretions: phrases, limitations: phrases }),
  /** For each version of the definition that applied in the period. */
  versions: z.array(
    z.object({
      version: z.int(),
      corrections: phrases,
      /** A symbol with no formula is an input, a parameter or a value of the day before. */
      symbols: z.array(z.object({ symbol: phrase, meaning: phrase, formula: phrase.optional() })),
      rules: phrases,
    }),
  ),
});

export type Wording = z.output<typeof wordingSchema>;
export type StatementWording = Wording['statement'];
