// Writes the manual's list of events, and their JSON Schema, from the event types of the built platform.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { EVENTS_PAGE, eventsPage } from '../dist/apps/api/src/events-page.js';
import { EVENT_SCHEMA_PAGE, eventSchema } from '../dist/libs/extracts/src/schema/event-schema.js';

writeFileSync(new URL(`../${EVENTS_PAGE}`, import.meta.url), eventsPage());
const schemaFile = new URL(`../${EVENT_SCHEMA_PAGE}`, import.meta.url);
const style = { ...(await resolveConfig(schemaFile)), parser: 'json' };
writeFileSync(schemaFile, await format(JSON.stringify(eventSchema()), style));
