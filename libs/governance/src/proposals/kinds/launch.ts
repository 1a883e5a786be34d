import { isoDate } from '@plumbline/calendar';
import { launchDay } from '@plumbline/engine';
import { Refusal } from '@plumbline/refusal';
import { isSameKindAndDate, type RequestedKind, TO_LAST_CLOSE } from './proposal-kind';

export const launch: RequestedKind<'launch'> = {
  parse: ({ date }) => ({ kind: 'launch', date }),
  validate(_, { governance: { index, rules } }) {
    if (launchDay(rules) < Infinity)
      throw new Refusal('conflict', `${index} is already launched, from ${isoDate(launchDay(rules))}`);
  },
  preview: {
    ...TO_LAST_CLOSE,
    warnings: ({ date }, _, { lastPublished = '' }) =>
      date <= lastPublished
        ? [`The levels up to ${lastPublished} are published already, and keep the status that they have.`]
        : [],
  },
  announce: () => [],
  supersedes: isSameKindAndDate,
};
