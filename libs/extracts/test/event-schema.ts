import { readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020';
import { EVENT_SCHEMA_PAGE, eventSchema } from '../src/schema/event-schema';

const ajv = new Ajv({ strict: true });
ajv.addSchema(JSON.parse(readFileSync(EVENT_SCHEMA_PAGE, 'utf8')), 'published');
ajv.addSchema(eventSchema('closed'), 'closed');

export const meetsPublishedSchema = (event: unknown): boolean => ajv.validate('published', event) as boolean;

/** What a validator that is not ours finds wrong with stored events: by the published file, or as an undescribed field. */
export function faultsIn(events: readonly { readonly type: string }[]): string[] {
  const faults = events.flatMap((event) => {
    if (!ajv.validate(`closed#/$defs/${event.type}`, event)) return `${event.type}: ${JSON.stringify(ajv.errors)}`;
    return meetsPublishedSchema(event) ? [] : `${event.type} does not meet the published schema`;
  });
  return [...new Set(faults)];
}
