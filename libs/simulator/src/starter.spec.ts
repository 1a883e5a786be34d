import { tickersOf } from '@plumbline/engine';
import { METHODOLOGY_NAMES, validateDefinition } from '@plumbline/methodologies';
import { starterDefinition } from './starter';

it.each(METHODOLOGY_NAMES)('has a valid definition of %s, whose tickers are all its own', (methodology) => {
  const validated = validateDefinition({ $schema: 'schema.json', ...starterDefinition(methodology, 'MINE') });
  if ('fault' in validated) throw new Error(JSON.stringify(validated.fault));
  expect(validated.definition).toMatchObject({ id: 'MINE', methodology });
  expect(validated.definition).not.toHaveProperty('$schema');
  expect(tickersOf(validated.definition).filter((ticker) => !ticker.startsWith('MINE'))).toEqual([]);
});
