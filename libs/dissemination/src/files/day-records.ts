import { Injectable } from '@nestjs/common';
import { type Day, isoDate, toDay } from '@plumbline/calendar';
import {
  type IndexRules,
  type IndexState,
  ResolvedRules,
  type RulePeriod,
  tickersOf,
  versionOn,
} from '@plumbline/engine';
import type { Disclosed } from '@plumbline/governance';
import {
  IndexRepository,
  OfficialStates,
  type PublicationRow,
  Rebalances,
  type RebalanceView,
  Runs,
  type StoredIndexRules,
} from '@plumbline/indexes';
import type { View } from '@plumbline/market-data';
import { methodologyOf } from '@plumbline/methodologies';
import type { DayRecord } from './day-record';

/** No update waits this long after its reference date. */
const LONGEST_PRO_FORMA_IN_DAYS = 366;

type Outlook = Pick<DayRecord, 'resolved' | 'proFormas' | 'withheld'>;

/** Gathers what a day's files are made from. Files see the days ahead only through it, so the embargo is kept here. */
@Injectable()
export class DayRecords {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly runs: Runs,
    private readonly rebalances: Rebalances,
  ) {}

  /** The day as it was published, then after each announcement of something withheld, while the publication stood. */
  async of(publication: PublicationRow, day: Day, disclosed: Disclosed): Promise<DayRecord[]> {
    const rules = await this.indexes.rulesOf(publication);
    const close = await this.closeOf(publication, day, rules);
    if (!close) return [];
    const records: DayRecord[] = [];
    for (let position = publication.position; position < publication.until;) {
      const outlook = await this.outlookOf(publication, close.state, rules, disclosed.at(position));
      records.push({ ...close, ...outlook });
      position = disclosed.firstOf(outlook.withheld);
    }
    return records;
  }

  private async closeOf(
    publication: PublicationRow,
    day: Day,
    rules: StoredIndexRules,
  ): Promise<Omit<DayRecord, keyof Outlook> | undefined> {
    const { index, position } = publication;
    const date = isoDate(day);
    const levels = (await this.indexes.levelsIn([publication])).filter((each) => each.date === date);
    if (!levels[0]) return undefined;
    const { definition } = versionOn(rules, day);
    const { states, traced } = await this.states.through(publication, day, { ticker: levels[0].ticker });
    const state = states.at(-1);
    if (!state) throw new RangeError(`${index} has a level for ${date}, and no state`);
    const order = tickersOf(definition);
    return {
      ...{ day, definition, state, isLive: levels[0].status === 'live', trace: traced?.entries ?? [] },
      levels: levels
        .sort((a, b) => order.indexOf(a.ticker) - order.indexOf(b.ticker))
        .map(({ ticker, level, flags }) => ({ date, ticker, level, flags: flags ? flags.split(';') : [] })),
      previous: await this.indexes.levelsBefore(
        levels.map(({ ticker }) => ticker),
        day,
        position,
      ),
    };
  }

  private async outlookOf(
    { position, inputsAt, without }: PublicationRow,
    close: IndexState,
    rules: StoredIndexRules,
    disclosed: Disclosed,
  ): Promise<Outlook> {
    const { day } = close;
    const date = isoDate(day);
    const shown = disclosed.rulesOn(day, rules);
    const updates = await this.rebalances.of(shown, position, day - LONGEST_PRO_FORMA_IN_DAYS);
    const resolved = await this.resolve(shown, close, { knownAt: inputsAt, without });
    const due = updates
      .filter(
        ({ proForma, reference, date: effective }) =>
          proForma !== undefined && reference <= date && proForma <= date && date <= effective,
      )
      .map((update) => ({ update, awaited: disclosed.awaitedFor(day, rules, update, updates) }));
    return {
      resolved,
      proFormas: due
        .filter(({ awaited }) => awaited.length === 0)
        .map(({ update }) => withIdsOf(day, resolved.on(day), update)),
      withheld: [...new Set([...disclosed.withheldOn(day, rules), ...due.flatMap(({ awaited }) => awaited)])],
    };
  }

  /** An index that takes in members before the next open needs their closes. No other needs any price. */
  private async resolve(rules: IndexRules, previous: IndexState, view: View): Promise<ResolvedRules> {
    if (!methodologyOf(rules.definition).divisor?.opening) return (await this.runs.resolveRules(rules, view)).resolved;
    const { facts } = await this.runs.factsFor({
      rules,
      previous,
      ...view,
      isReplay: true,
      through: () => previous.day,
    });
    return new ResolvedRules(rules, facts);
  }
}

/** An update names its securities as they were called on its reference date. */
function withIdsOf(day: Day, { renames }: RulePeriod, update: RebalanceView): RebalanceView {
  const idOf = (id: string): string => renames.idOn(day, id, toDay(update.reference));
  return {
    ...update,
    targets: update.targets.map(({ id, weight }) => ({ id: idOf(id), weight })),
    additions: update.additions.map(idOf),
    deletions: update.deletions.map(idOf),
  };
}
