import { readFileSync } from 'node:fs';
import { EVENTS_PAGE, eventsPage } from '../src/events-page';

it('lists the events as the source defines them (if not, run `npm run docs`)', () => {
  expect(readFileSync(EVENTS_PAGE, 'utf8')).toBe(eventsPage());
});
