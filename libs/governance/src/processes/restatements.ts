import { Injectable } from '@nestjs/common';
import { type Day, isoDate, toDay } from '@plumbline/calendar';
import { parentTickersOf, type ResolvedRules, securitiesNamedBy } from '@plumbline/engine';
import { Clock, EventStore, type Origin } from '@plumbline/event-log';
import { IndexRepository, type RestatementRow, Runs } from '@plumbline/indexes';
import { ImportReach, type ImportRow, kindsReadBy, type Subjects } from '@plumbline/market-data';
import { dailySeriesOf } from '@plumbline/methodologies';
import { ProposalClosed, ProposalOpened, ProposalRevised, type RestatementTerms } from '../events';
import { abridged, changesNothing } from '../impact/impact';
import { Previews } from '../impact/previews';
import { openingOf } from '../proposals/governance-state';
import type { UnitOfWork } from '../proposals/proposal.repository';

/** The imports and restatements that have not been examined yet. */
export interface UnprocessedChanges {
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
    private readonly indexes: IndexRepository,
    private readonly runs: Runs,
    private readonly reach: ImportReach,
    private readonly previews: Previews,
    private readonly clock: Clock,
  ) {}

  /** The changes that touch anything that the index reads, up to a day. */
  async causesFor(
    { rules, knownAt }: UnitOfWork,
    { imports, restatements }: UnprocessedChanges,
    through: Day,
  ): Promise<Cause[]> {
    const { resolved } = await this.runs.resolveRules(rules, { knownAt });
    const subjects = subjectsOf(resolved);
    const causes: Cause[] = [];
    for (const row of imports.filter((each) => this.reach.earliest(each) <= through)) {
      const { position, actor, file } = row;
      const reason = `${file.file} at position ${position}${file.reason ? ` (${file.reason})` : ', which came late'}`;
      causes.push({ position, firstDay: await this.reach.firstDay(row, subjects), recorders: [actor], reason });
    }
    const parents: (string | undefined)[] = [];
    for (const name of parentTickersOf(rules)) parents.push((await this.indexes.owner(name, knownAt))?.index);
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
  async examine(unitOfWork: UnitOfWork, all: readonly Cause[]): Promise<void> {
    const { index, proposals, lastPublished, rules } = unitOfWork;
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
      toDay(rules.definition.baseDate),
    );
    const terms: RestatementTerms = {
      kind: 'restatement',
      date: isoDate(firstDay),
      causes: [...(before?.causes ?? []), ...causes.map(({ position }) => position)],
    };
    const { impact, scenario } = await this.previews.of(unitOfWork, terms);
    if (!open && changesNothing(impact)) return;
    // An earlier late fact that changed no level may have changed a state. That is not these causes' doing.
    const without = await this.previews.without(
      unitOfWork,
      scenario,
      causes.map(({ position }) => position),
    );
    if (without.digest === impact.digest && JSON.stringify(without.weights) === JSON.stringify(impact.weights)) return;

    const origin = await this.originOf(last);
    if (open && changesNothing(impact)) {
      const reason = `After ${last.reason}, it would no longer change any level.`;
      await unitOfWork.append([ProposalClosed.of({ id: open.id, index, outcome: 'lapsed', reason })], origin);
      return;
    }
    const proposers = [...new Set([...(open?.proposers ?? []), ...causes.flatMap(({ recorders }) => recorders)])];
    const reason =
      `${open?.reason.replace(/\.$/, '; and') ?? 'To take in'} ${causes.map((cause) => cause.reason).join('; and ')}.`.slice(
        0,
        10_000,
      );
    const content = { terms, reason, proposers, impact: abridged(impact) };
    await unitOfWork.append(
      [
        open
          ? ProposalRevised.of({ id: open.id, index, ...content })
          : ProposalOpened.of(openingOf(unitOfWork, content, this.clock.today())),
      ],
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

export function subjectsOf({ periods, decisions }: ResolvedRules): Subjects {
  const named = securitiesNamedBy({ decisions });
  const [{ context, definition }] = periods;
  const { kinds, kindsOfSeries } = kindsReadBy({ definition, decisions });
  // A security that a correction has taken out of scope may still be held, so the prices of all are watched.
  const universe = [
    ...(kinds.includes('equities') ? context.facts.equities.ids : []),
    ...(kinds.includes('bonds') ? context.facts.bonds.ids : []),
  ];
  const series = [...new Set([...periods.flatMap(({ inputs }) => dailySeriesOf(inputs)), ...named, ...universe])];
  return {
    series,
    ticks: periods.flatMap(({ inputs }) => inputs.ticks ?? []),
    calendars: periods.map((period) => period.definition.calendar),
    kinds,
    kindsOfSeries,
  };
}
