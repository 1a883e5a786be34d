import { Injectable } from '@nestjs/common';
import { type Day, isoDate, toDay } from '@plumbline/calendar';
import { type RulePeriod, tickersOf, versionOn } from '@plumbline/engine';
import {
  IndexRepository,
  OfficialStates,
  type PublicationRow,
  Rebalances,
  type RebalanceView,
  Runs,
} from '@plumbline/indexes';
import { Refusal } from '@plumbline/refusal';
import { datedName, type DayRecord, type UnversionedFile } from './day-record';
import { filesOf, versionedContentOf } from './file-sets';

export interface SubscriberFile {
  readonly name: string;
  readonly text: string;
}

export interface DayFiles {
  readonly index: string;
  readonly date: string;
  /** It rises with each restatement that changes the day's figures. */
  readonly version: number;
  readonly files: readonly SubscriberFile[];
}

/** No update waits this long after its reference date. */
const LONGEST_PRO_FORMA_IN_DAYS = 366;

/** A day's files follow from its publication alone, so they are the same whenever they are asked for. */
@Injectable()
export class DailyFiles {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly runs: Runs,
    private readonly rebalances: Rebalances,
  ) {}

  async of(index: string, day: Day, knownAt: number): Promise<DayFiles> {
    const date = isoDate(day);
    const issues = await this.indexes.everPublishedOn(index, day, knownAt);
    const versions: { record: DayRecord; files: UnversionedFile[] }[] = [];
    let stands = false;
    for (const publication of issues) {
      const record = await this.recordOf(publication, day);
      if (!record) continue;
      stands = publication.until > knownAt;
      const files = filesOf(record);
      if (versionedContentOf(files) !== versionedContentOf(versions.at(-1)?.files ?? []))
        versions.push({ record, files });
    }
    const [before, now] = [versions.at(-2), versions.at(-1)];
    if (!now || !stands)
      throw new Refusal('not-found', `${index} has no published level for ${date}, so it has no files for that day`);
    const files = before ? [...now.files, noticeOf(now.record, before.record, versions.length)] : now.files;
    return {
      index,
      date,
      version: versions.length,
      files: files.map((file) => ({ name: file.name(versions.length), text: file.text })),
    };
  }

  private async recordOf(publication: PublicationRow, day: Day): Promise<DayRecord | undefined> {
    const { index, position, inputsAt, without } = publication;
    const date = isoDate(day);
    const levels = (await this.indexes.levelsIn([publication])).filter((each) => each.date === date);
    if (!levels[0]) return undefined;
    const rules = await this.indexes.rulesOf(publication);
    const { definition } = versionOn(rules, day);
    const { states, traced } = await this.states.through(publication, day, { ticker: levels[0].ticker });
    const state = states.at(-1);
    if (!state) throw new RangeError(`${index} has a level for ${date}, and no state`);
    const order = tickersOf(definition);
    const updates = await this.rebalances.of(rules, position, day - LONGEST_PRO_FORMA_IN_DAYS);
    const { resolved } = await this.runs.resolveRules(rules, { knownAt: inputsAt, without });
    return {
      ...{ day, definition, state, isLive: levels[0].status === 'live', trace: traced?.entries ?? [] },
      resolved,
      levels: levels
        .sort((a, b) => order.indexOf(a.ticker) - order.indexOf(b.ticker))
        .map(({ ticker, level, flags }) => ({ date, ticker, level, flags: flags ? flags.split(';') : [] })),
      previous: await this.indexes.levelsBefore(
        levels.map(({ ticker }) => ticker),
        day,
        position,
      ),
      proFormas: updates
        .filter(
          ({ proForma, reference, date: effective }) =>
            proForma !== undefined && reference <= date && proForma <= date && date <= effective,
        )
        .map((update) => withIdsOf(day, resolved.on(day), update)),
    };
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

/** It gives no reason, as the committee announces that itself. */
function noticeOf(now: DayRecord, before: DayRecord, version: number): Omit<UnversionedFile, 'versioned'> {
  const changes = now.levels.map(({ ticker, level }) => {
    const was = before.levels.find((each) => each.ticker === ticker)?.level;
    return was === level
      ? `${ticker}: the level stays ${level}`
      : `${ticker}: the level was ${was ?? 'not published'}, and is now ${level}`;
  });
  const heading = `The files of ${now.definition.id} for ${isoDate(now.day)} are reissued after a restatement. Version ${version} replaces version ${version - 1}.`;
  return { name: datedName(now, '_NOTICE.txt'), text: [heading, '', ...changes, ''].join('\n') };
}
