import type { CalendarRules } from '../calendar';
import { SIFMA } from './sifma';
import { XLON } from './xlon';
import { XCME, XNYS } from './xnys';

export const BUILT_IN_CALENDARS: ReadonlyMap<string, CalendarRules> = new Map(
  Object.entries({ XNYS, XCME, XLON, SIFMA }),
);
