// Writes the manual's list of events from the event types of the built platform.
import { writeFileSync } from 'node:fs';
import { EVENTS_PAGE, eventsPage } from '../dist/apps/api/src/events-page.js';

writeFileSync(new URL(`../${EVENTS_PAGE}`, import.meta.url), eventsPage());
