import { type Calendar, toDay } from '@plumbline/calendar';
import type { SeriesColumns } from '@plumbline/methodologies';
import { type FactSheet, type Point, seriesColumns } from '../facts/fact-sheet';
import { type Decision, decisionsOf, type IndexRules } from '../rules/index-rules';

type InputDecision = Decision & { readonly kind: 'estimate' | 'disregard' };

/** The facts as one index sees them: with its estimates, less what it sets aside, and with its own event treatments. */
export function overlaid(sheet: FactSheet, rules: IndexRules, calendar: Calendar): FactSheet {
  const inputs = (rules.decisions ?? []).filter(
    (each): each is InputDecision => each.kind === 'estimate' || each.kind === 'disregard',
  );
  const series = new Map(sheet.series);
  for (const name of new Set(inputs.map((decision) => decision.series))) {
    const own = inputs.filter((decision) => decision.series === name);
    series.set(name, withDecisions(sheet.series.get(name) ?? seriesColumns([]), own, calendar));
  }

  let events = sheet.records['corporate-events'];
  for (const { id, date, events: treatment, position } of decisionsOf(rules, 'event-treatment')) {
    const others = events?.filter(({ fields }) => fields.id !== id || fields.date !== date) ?? [];
    events = [...others, ...treatment.map((fields) => ({ fields, position }))];
  }
  return { ...sheet, series, records: { ...sheet.records, 'corporate-events': events } };
}

function withDecisions(
  { keys, values, positions, lastKey }: SeriesColumns,
  decisions: readonly InputDecision[],
  calendar: Calendar,
): SeriesColumns {
  const points = new Map<number, Point>(
    [...keys].map((key, at) => [key, { key, value: values[at] ?? NaN, position: positions[at] ?? NaN }]),
  );
  for (const decision of decisions) {
    const key = toDay(decision.date);
    if (decision.kind === 'estimate')
      points.set(key, { key, value: Number(decision.value), position: decision.position });
    else points.delete(key);
  }
  // An estimate makes its day due only if it is the next one, so one for a later day cannot carry the index there.
  let last = lastKey;
  while (Number.isFinite(last) && points.has(calendar.next(last))) last = calendar.next(last);
  return seriesColumns(
    [...points.values()].sort((a, b) => a.key - b.key),
    last,
  );
}
