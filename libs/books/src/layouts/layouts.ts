import { SESSIONS } from '@plumbline/calendar';
import type { Fields, RecordKind } from '@plumbline/engine';
import { DISRUPTION_KINDS } from '@plumbline/methodologies';
import * as cell from './cells';
import type { RecordLayout } from './record-layout';
import { SECURITY_LAYOUTS } from './security-layouts';

export const SERIES_KINDS = ['observations', 'ticks'] as const;
export type SeriesKind = (typeof SERIES_KINDS)[number];
export type FileKind = SeriesKind | RecordKind;

export const SERIES_COLUMNS: Readonly<Record<SeriesKind, readonly [key: string, ...rest: string[]]>> = {
  observations: ['date', 'series', 'value'],
  ticks: ['time', 'series', 'value'],
};

/** The hierarchy of inputs, best first. An observation with no quality is a traded price. */
export const QUALITIES = ['traded', 'quote', 'evaluated'] as const;
export type Quality = (typeof QUALITIES)[number];

/** In a disruption's `until`: it has been declared, and has not ended. */
export const ONGOING = 'ongoing';

/** Any row can be withdrawn by repeating it with `true` in this column. In a series, the word then stands for the value. */
export const CANCELLED = 'cancelled';

export const RECORD_LAYOUTS: Readonly<Record<RecordKind, RecordLayout>> = {
  calendars: {
    required: { calendar: cell.name, date: cell.date, kind: cell.oneOf(SESSIONS) },
    optional: { reason: cell.prose },
    key: ['calendar', 'date'],
  },
  disruptions: {
    required: { date: cell.date, series: cell.name, kind: cell.oneOf(DISRUPTION_KINDS) },
    optional: {
      reason: cell.prose,
      until: {
        expected: `${cell.date.expected}, or ${ONGOING}`,
        read: (text) => (text.toLowerCase() === ONGOING ? ONGOING : cell.date.read(text)),
      },
    },
    key: ['series', 'date', 'kind'],
    faultIn: ({ date = '', until = date }) =>
      until < date ? { column: 'until', problem: 'must not be before the date' } : undefined,
  },
  ...SECURITY_LAYOUTS,
};

/** The date that a record is about. That of a futures contract is its expiry. */
export function dateOfRecord({ date, expiry }: Fields): string {
  return date ?? expiry ?? '';
}

export function isSeriesKind(kind: FileKind): kind is SeriesKind {
  return kind in SERIES_COLUMNS;
}

export function columnsOf(kind: FileKind): { required: readonly string[]; optional: readonly string[] } {
  if (isSeriesKind(kind))
    return { required: SERIES_COLUMNS[kind], optional: kind === 'observations' ? ['quality', CANCELLED] : [CANCELLED] };
  const { required, optional } = RECORD_LAYOUTS[kind];
  return { required: Object.keys(required), optional: [...Object.keys(optional), CANCELLED] };
}
