import { Calendar, type Day } from '@plumbline/calendar';
import { type FactRecord, type FactSheet, type Point, pointsIn, seriesColumns } from './fact-sheet';

/** The facts as one index sees them, once its committee has supplied, set aside or replaced some. */
export class FactOverlay {
  private readonly points = new Map<string, Map<Day, Point>>();
  private events: readonly FactRecord[] | undefined;

  constructor(private readonly recorded: FactSheet) {
    this.events = recorded.records['corporate-events'];
  }

  setValue(series: string, point: Point): void {
    this.pointsOf(series).set(point.key, point);
  }

  removeValue(series: string, day: Day): void {
    this.pointsOf(series).delete(day);
  }

  /** Replaces all of one security's corporate events of one date. */
  replaceEvents(id: string, date: string, events: readonly FactRecord[]): void {
    const others = this.events?.filter(({ fields }) => fields.id !== id || fields.date !== date) ?? [];
    this.events = [...others, ...events];
  }

  toSheet(calendar: Calendar): FactSheet {
    const series = new Map(this.recorded.series);
    for (const [name, points] of this.points) {
      // An estimate makes its day due only if it is the next one, so one for a later day cannot carry the index there.
      let last = series.get(name)?.lastKey ?? -Infinity;
      while (Number.isFinite(last) && points.has(calendar.next(last))) last = calendar.next(last);
      const inOrder = [...points.values()].sort((a, b) => a.key - b.key);
      series.set(name, seriesColumns(inOrder, last));
    }
    return { ...this.recorded, series, records: { ...this.recorded.records, 'corporate-events': this.events } };
  }

  private pointsOf(series: string): Map<Day, Point> {
    let points = this.points.get(series);
    if (!points) {
      const recorded = pointsIn(this.recorded.series.get(series) ?? seriesColumns([]));
      points = new Map(recorded.map((point) => [point.key, point]));
      this.points.set(series, points);
    }
    return points;
  }
}
