import type { Fields } from '@plumbline/engine';

export interface DisruptionNotice {
  readonly series: string;
  readonly kind: string;
  readonly date: string;
  readonly reason: string;
}

export interface DisruptionView extends DisruptionNotice {
  /** Its last day, or `ongoing`. */
  readonly until: string;
  readonly position: number;
}

export function disruptionViewOf({
  fields,
  position,
}: {
  readonly fields: Fields;
  readonly position: number;
}): DisruptionView {
  const { date = '', series = '', kind = '', reason = '', until = date } = fields;
  return { date, until, series, kind, reason, position };
}
