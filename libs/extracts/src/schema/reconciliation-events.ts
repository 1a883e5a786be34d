import * as events from '@plumbline/governance/plain';
import { z } from 'zod';
import { type Described, described } from './described';
import { count, date, decimal, digest, index, object, text, texts, ticker } from './fields';

const file = { file: text("The outside file's name"), sha256: digest('Of that file') };
const differenceBp = decimal('Ours less theirs, in basis points');

const weights = object<events.WeightComparison>({
  date: date('The close that was compared'),
  ...file,
  toleranceBp: decimal('The largest difference that is no break'),
  breaks: z
    .array(
      object<events.WeightBreak>({
        id: text('The holding'),
        ours: decimal('Our weight').optional(),
        theirs: decimal('Their weight').optional(),
        differenceBp: differenceBp.optional(),
        missingFrom: z.enum(events.SIDES).optional().describe('The side that does not hold it'),
      }),
    )
    .describe('The weights that differ'),
});

export const RECONCILIATION_SCHEMA: Described = described(events.LevelsReconciled, {
  index,
  ticker,
  ...file,
  knownAt: count('The position at which our levels were read'),
  toleranceBp: decimal('The largest difference that is no break. If absent, only rounding was allowed for').optional(),
  from: date('The first day that both sides have'),
  to: date('The last day that both sides have'),
  counts: object<events.ReconciliationCounts>({
    compared: count('The days that both sides have'),
    breaks: count('Those that differ'),
    episodes: count('The runs of them'),
    onlyOurs: count('The days that the file lacks'),
    onlyTheirs: count('The days that the index lacks'),
    weightBreaks: count('The weights that differ'),
  }).describe('The whole lengths of the lists, of which the event keeps only the start'),
  breaks: z
    .array(
      object<events.Break>({
        date: date('The index day'),
        ticker,
        ours: decimal('Our level'),
        theirs: decimal('Their level'),
        differenceBp,
      }),
    )
    .describe('The days that differ by more than the tolerance'),
  episodes: z
    .array(
      object<events.Episode>({
        kind: z.enum(events.EPISODE_KINDS).describe('Whether the difference stayed'),
        from: date('Its first day'),
        to: date('Its last day'),
        days: count('How many breaks it has'),
        differenceBp,
        causes: texts('What happened to our index on its first day'),
      }),
    )
    .describe('Breaks that follow each other with much the same difference'),
  onlyOurs: texts('The days that the file lacks'),
  onlyTheirs: texts('The days that the index lacks'),
  weights: weights.optional().describe('If weights were compared too'),
});
