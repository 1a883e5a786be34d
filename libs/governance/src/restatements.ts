import { Injectable } from '@nestjs/common';
import { type Day, isoDate, toDay } from '@plumbline/calendar';
import { type Course, parentTickersOf } from '@plumbline/engine';
import { EventStore, type Origin } from '@plumbline/event-log';
import { IndexRecords, type RestatementRow, Runs } from '@plumbline/indexes';
import { ImportReach, type ImportRow, type Subjects } from '@plumbline/market-data';
import { methodologyOf } from '@plumbline/methodologies';
import { type Sitting } from './docket';
import { ProposalClosed, ProposalOpened, ProposalRevised, type RestatementTerms } from './events';
import { abridged, changesNothing } from './impact';
import { Previews } from './previews';
import { openingOf } from './propose';

/** The imports and restatements that have not been examined yet. */
export interface News {
  readonly imports: readonly ImportRow[];
  readonly restatements: readonly RestatementRow[];
}

/** One of them, as it bears on one index. */
export interface Cause {
  readonly position: number;
  readonly firstDay: Day;
  /** Whoever recorded the fact. They count as proposers all the way down a chain of indexes. */
  readonly recorders: readonly string[];
  readonly reason: string;
}

/** Opens a restatement when a late fact would change an index's published levels. An index has one open at most. */
@Injectable()
export class Restatements {
  constructor(
    private readonly store: EventStore,
    private readonly records: IndexRecords,
    private readonly runs: Runs,
    private readonly reach: ImportReach,
    private readonly previews: Previews,
  ) {}

  /** The news that touches anything that the index reads, up to a day. */
  async causesFor({ mandate, knownAt }: Sitting, { imports, restatements }: News, through: Day): Promise<Cause[]> {
    const { course } = await this.runs.courseOf(mandate, { knownAt });
    const subjects = subjectsOf(course);
    const causes: Cause[] = [];
    for (const row of imports.filter((each) => this.reach.earliest(each) <= through)) {
      const { position, actor, file } = row;
      const reason = `${file.file} at position ${position}${file.reason ? ` (${file.reason})` : ', which came late'}`;
      causes.push({ position, firstDay: await this.reach.firstDay(row, subjects), recorders: [actor], reason });
    }
    const parents: (string | undefined)[] = [];
    for (const name of parentTickersOf(mandate)) parents.push((await this.records.owner(name, knownAt))?.index);
    for (const { position, restatement } of restatements.filter(({ index }) => parents.includes(index))) {
      const { from, proposers, index, proposal } = restatement;
      causes.push({
        position,
        firstDay: toDay(from),
        recorders: proposers,
        reason: `the restatement of ${index} by ${proposal}`,
      });
    }
    return causes.filter(({ firstDay }) => firstDay <= through).sort((a, b) => a.position - b.position);
  }

  /** Opens a restatement, widens the open one, or does nothing. */
  async examine(sitting: Sitting, all: readonly Cause[]): Promise<void> {
    const { index, proposals, lastPublished, mandate } = sitting;
    const seen = proposals.flatMap(({ terms }) => (terms.kind === 'restatement' ? terms.causes : []));
    const causes = all.filter(
      ({ position, firstDay }) =>
        !seen.includes(position) && lastPublished !== undefined && firstDay <= toDay(lastPublished),
    );
    const last = causes.at(-1);
    if (!last) return;

    const open = proposals.find(({ status, terms }) => status === 'open' && terms.kind === 'restatement');
    const before = open?.terms.kind === 'restatement' ? open.terms : undefined;
    const firstDay = Math.max(
      Math.min(...causes.map((cause) => cause.firstDay), before ? toDay(before.date) : Infinity),
      toDay(mandate.definition.baseDate),
    );
    const terms: RestatementTerms = {
      kind: 'restatement',
      date: isoDate(firstDay),
      causes: [...(before?.causes ?? []), ...causes.map(({ position }) => position)],
    };
    const { impact, scenario } = await this.previews.of(sitting, terms);
    if (!open && changesNothing(impact)) return;
    // An earlier late fact that changed no level may have changed a state. That is not these causes' doing.
    const without = await this.previews.without(
      sitting,
      scenario,
      causes.map(({ position }) => position),
    );
    if (without.digest === impact.digest && JSON.stringify(without.weights) === JSON.stringify(impact.weights)) return;

    const origin = await this.originOf(last);
    if (open && changesNothing(impact)) {
      const reason = `After ${last.reason}, it would no longer change any level.`;
      await sitting.append([ProposalClosed.of({ id: open.id, index, outcome: 'lapsed', reason })], origin);
      return;
    }
    const proposers = [...new Set([...(open?.proposers ?? []), ...causes.flatMap(({ recorders }) => recorders)])];
    const reason =
      `${open?.reason.replace(/\.$/, '; and') ?? 'To take in'} ${causes.map((cause) => cause.reason).join('; and ')}.`.slice(
        0,
        10_000,
      );
    const content = { terms, reason, proposers, impact: abridged(impact) };
    await sitting.append(
      [open ? ProposalRevised.of({ id: open.id, index, ...content }) : ProposalOpened.of(openingOf(sitting, content))],
      origin,
    );
  }

  /** What the platform does of its own accord is in the name of whoever caused it. */
  async originOf({ position }: { readonly position: number }): Promise<Origin> {
    const event = await this.store.at(position);
    if (!event) throw new RangeError(`There is no event at position ${position}`);
    return { actor: event.actor, cause: { command: event.cause.command, id: `after-${position}`, position } };
  }
}

function subjectsOf({ stages, decisions }: Course): Subjects {
  const named = decisions.flatMap((decision) => ('targets' in decision ? decision.targets.map(({ id }) => id) : []));
  const [{ setting, definition }] = stages;
  const kinds = methodologyOf(definition).reference ?? [];
  // A security that a correction has taken out of scope may still be held, so the prices of all are watched.
  const universe = [
    ...(kinds.includes('equities') ? setting.facts.equities.ids : []),
    ...(kinds.includes('bonds') ? setting.facts.bonds.ids : []),
  ];
  const series = [
    ...new Set([...stages.flatMap(({ inputs }) => [...inputs.prices, ...(inputs.rates ?? [])]), ...named, ...universe]),
  ];
  return {
    series,
    ticks: stages.flatMap(({ inputs }) => inputs.ticks ?? []),
    calendars: stages.map((stage) => stage.definition.calendar),
    kinds,
  };
}
