import { type Day, toDay } from '@plumbline/calendar';
import type { CorporateEvent, Renaming } from '@plumbline/methodologies';
import { type FactRecord, type FactSheet, type Point, pointsIn, seriesColumns } from './fact-sheet';
import { bondsIn, equitiesIn, eventsIn } from './securities';

/** The renames of one day. They are simultaneous, so two securities can swap ids. */
export interface RenameStep extends Renaming {
  /** By new id, the old one. */
  readonly oldIds: ReadonlyMap<string, string>;
  /** By old id. */
  readonly positions: ReadonlyMap<string, number>;
}

type Records = FactSheet['records'];

/** The column that names the security, in each kind of record that has one. */
const ID_COLUMNS = {
  equities: 'id',
  bonds: 'id',
  schedules: 'id',
  'corporate-events': 'id',
  disruptions: 'series',
} as const;

const stepsByEvents = new WeakMap<readonly FactRecord[], readonly RenameStep[]>();

/** Which security had which id, when. It shows the facts under the ids that are in force on a day. */
export class RenameHistory {
  /** Oldest first. */
  private readonly steps: readonly RenameStep[];
  private readonly involved: ReadonlySet<string>;

  constructor(private readonly records: Records) {
    this.steps = stepsIn(records['corporate-events']);
    this.involved = new Set(this.steps.flatMap(({ ids }) => [...ids].flat()));
  }

  between(after: Day, through: Day): readonly RenameStep[] {
    return this.steps.filter(({ day }) => day > after && day <= through);
  }

  /** The renames after a day, each under the id that its security has on that day. */
  eventsAfter(day: Day): CorporateEvent[] {
    return eventsIn(this.records['corporate-events'])
      .between(day, Infinity)
      .filter(({ type }) => type === 'rename')
      .map((event) => ({
        ...event,
        id: this.between(day, event.day - 1).reduceRight((later, step) => step.oldIds.get(later) ?? later, event.id),
      }));
  }

  /** The date of the last rename on or before a day. The ids are the same from then until the next. */
  lastRenameBy(day: Day): Day {
    return this.steps.findLast((step) => step.day <= day)?.day ?? -Infinity;
  }

  /** These ids, followed by every other that their securities have had or will have. */
  withAliases(ids: readonly string[]): readonly string[] {
    if (!ids.some((id) => this.involved.has(id))) return ids;
    const all = new Set(ids);
    for (const id of all) {
      if (!this.involved.has(id)) continue;
      for (const step of this.steps)
        for (const other of [step.ids.get(id), step.oldIds.get(id)]) if (other) all.add(other);
    }
    return [...all];
  }

  /** The id on a day of the security that was called `id` on `namedOn`. A retired id still means it, until it is reused. */
  idOn(day: Day, id: string, namedOn: Day): string {
    return this.between(-Infinity, day).reduce((current, step) => this.afterStep(step, current, namedOn), id);
  }

  /** Each security's prices and records, past and future, under its id of that day. The renames themselves are left out. */
  sheetOn(day: Day, sheet: FactSheet): FactSheet {
    if (this.steps.length === 0) return sheet;
    const records = { ...sheet.records };
    for (const kind of Object.keys(ID_COLUMNS) as (keyof typeof ID_COLUMNS)[]) {
      const [column, isRow] = [ID_COLUMNS[kind], kind === 'equities'];
      records[kind] = sheet.records[kind]?.flatMap((record) => {
        const { [column]: recordedId = '', date = '', type } = record.fields;
        if (!this.involved.has(recordedId)) return [record];
        const id = type === 'rename' ? undefined : this.idOfRecord(day, recordedId, toDay(date), isRow);
        return id === undefined ? [] : [{ ...record, fields: { ...record.fields, [column]: id } }];
      });
    }
    return { ...sheet, records, series: this.between(-Infinity, day).reduce(renamedSeries, sheet.series) };
  }

  /** Undefined for a record of an earlier owner of the id. An equity's row under a retired id only says that it is gone. */
  private idOfRecord(day: Day, recordedId: string, datedOn: Day, isRow: boolean): string | undefined {
    let id = recordedId;
    for (const step of this.between(-Infinity, day)) {
      const oldId = step.oldIds.get(id);
      if (datedOn < step.day && oldId !== undefined && !step.ids.has(id) && !this.isRestated(oldId, id))
        return undefined;
      if (datedOn < step.day || !isRow) id = this.afterStep(step, id, datedOn);
    }
    return this.between(day, datedOn).reduceRight((later, step) => step.oldIds.get(later) ?? later, id);
  }

  private afterStep(step: RenameStep, id: string, namedOn: Day): string {
    const to = step.ids.get(id);
    if (to === undefined) return id;
    const isReused =
      this.between(step.day - 1, namedOn).some(({ oldIds }) => oldIds.has(id)) ||
      equitiesIn(this.records.equities)
        .of(id, step.day - 1, namedOn)
        .some(({ member }) => member);
    return isReused ? id : to;
  }

  /** Whether a vendor has already put the security's earlier rows under its new id. */
  private isRestated(oldId: string, newId: string): boolean {
    const hasRows = (id: string): boolean =>
      equitiesIn(this.records.equities).of(id).length + bondsIn(this.records.bonds).of(id).length > 0;
    return !hasRows(oldId) && hasRows(newId);
  }
}

function stepsIn(events: readonly FactRecord[] | undefined): readonly RenameStep[] {
  if (!events) return [];
  let steps = stepsByEvents.get(events);
  if (!steps) {
    const renames = eventsIn(events).all.filter((event) => event.type === 'rename');
    steps = [...new Set(renames.map(({ day }) => day))].map((day) => {
      const own = renames.filter((rename) => rename.day === day);
      return {
        day,
        ids: new Map(own.map(({ id, other }) => [id, other])),
        oldIds: new Map(own.map(({ id, other }) => [other, id])),
        positions: new Map(own.map(({ id, position }) => [id, position])),
      };
    });
    stepsByEvents.set(events, steps);
  }
  return steps;
}

/** The new id takes over the old one's prices before the day. If the old one has none, it keeps its own. */
function renamedSeries(series: FactSheet['series'], { day, ids, oldIds }: RenameStep): FactSheet['series'] {
  const renamed = new Map(series);
  const pointsOf = (id: string): Point[] => pointsIn(series.get(id) ?? seriesColumns([]));
  const lastKeyOf = (id: string): number => series.get(id)?.lastKey ?? -Infinity;
  for (const [from, to] of ids) {
    const earlier = pointsOf(from).filter(({ key }) => key < day);
    const own = pointsOf(to).filter(({ key }) => key >= day || earlier.length === 0);
    renamed.set(to, seriesColumns([...earlier, ...own], Math.max(lastKeyOf(from), lastKeyOf(to))));
    if (!oldIds.has(from))
      renamed.set(
        from,
        seriesColumns(
          pointsOf(from).filter(({ key }) => key >= day),
          lastKeyOf(from),
        ),
      );
  }
  return renamed;
}
