import * as events from '@plumbline/indexes/plain';
import { z } from 'zod';
import { decision, definition } from './decisions';
import { type Described, described } from './described';
import { count, date, decimal, digest, index, object, oneOf, position, positions, text, texts, ticker } from './fields';

const publication = object<events.Publication>({
  index,
  from: date('The first index day'),
  to: date('The last index day'),
  inputsAt: count('The facts were read as known at this position'),
  without: positions("Imports and parents' restatements before `inputsAt` that these days go without").optional(),
  decisions: count('How many `DecisionTookEffect` events applied. If absent, none').optional(),
  follows: count('The position of the publication that these days go on from, or 0 at the base date'),
  definitionVersion: position('The version of the definition'),
  engineVersion: position('The version of the engine'),
  state: digest("The SHA-256 of the canonical JSON of the index's state after them. Absent in format 1").optional(),
  status: z.enum(events.LEVEL_STATUSES).describe('Back-tested until the index is launched'),
  levels: z
    .array(
      object<events.PublishedLevel>({
        date: date('The index day'),
        ticker,
        level: decimal('The level'),
        flags: texts('What is unusual about it').optional(),
      }),
    )
    .describe('By date'),
  decided: count('How many of the events just before this one, in its stream, are its `RebalanceDecided`').optional(),
  effected: z
    .array(
      object<events.EffectedRebalance>({
        date: date('The effective date'),
        ticker,
        reference: date('The reference date'),
      }),
    )
    .optional()
    .describe('The updates that took effect on these days'),
  divisorChanges: z
    .array(
      object<events.RecordedDivisorChange>({
        date: date('The index day'),
        cause: text('What changed it'),
        id: text('The security whose corporate event did').optional(),
        eventPosition: count('Where that event became known').optional(),
        before: decimal('The old divisor'),
        after: decimal('The new divisor'),
      }),
    )
    .optional()
    .describe('The changes of the divisor on these days'),
}).meta({ id: 'Publication', description: 'Consecutive index days, with what they were calculated from' });

export const INDEX_SCHEMAS: readonly Described[] = [
  described(events.IndexDefined, { definition, version: position('Counts from 1') }),
  described(events.RebalanceDecided, {
    index,
    ticker,
    kind: oneOf('What kind of update it is, such as `rebalance`'),
    reference: date('The day whose data decided it'),
    announcement: date('When it is to be announced').optional(),
    proForma: date('From when subscribers get its weights').optional(),
    effective: date('It takes effect after the close of this day'),
    ids: texts('The securities that it holds'),
    weights: z.array(decimal('A fraction of the index')).describe('The target weight of each of `ids`'),
    additions: texts('The securities that join'),
    deletions: texts('The securities that leave'),
    turnover: decimal('One way, as a fraction'),
    unpriced: texts('Those left out only for want of a price on the reference date'),
  }),
  { type: events.LevelsPublished, data: publication },
  { type: events.LevelsStaged, data: publication },
  described(events.LevelsRestated, {
    index,
    proposal: text('The approved proposal'),
    proposers: texts("That proposal's proposers"),
    from: date('Every publication that ends on or after this day is replaced'),
    staged: object<events.Restatement['staged']>({
      stream: text("The stream's name"),
      events: count('Its length'),
    }).describe('Where the new publications are'),
    last: object<Required<events.Restatement>['last']>({ position: position('Its position'), to: date('Its last day') })
      .optional()
      .describe("The index's last publication afterwards"),
  }),
  described(events.DecisionTookEffect, { index, decision }),
  described(events.DayConfirmed, {
    index,
    date: date('The index day'),
    concerns: texts('What each check that it clears had found'),
    reason: text('Why the day may be published'),
  }),
];
