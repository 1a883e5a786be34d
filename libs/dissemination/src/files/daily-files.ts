import { Injectable } from '@nestjs/common';
import { type Day, isoDate } from '@plumbline/calendar';
import { tickersOf, versionOn } from '@plumbline/engine';
import { IndexRepository, OfficialStates, type PublicationRow, Rebalances, Runs } from '@plumbline/indexes';
import { methodologyOf, type SubscriberFileSet } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import { bondFiles } from './bond-files';
import { csvFiles, levelsText } from './common-files';
import { datedName, type DayRecord, type UnversionedFile } from './day-record';
import { equityFiles } from './equity-files';

export interface SubscriberFile {
  readonly name: string;
  readonly text: string;
}

export interface DayFiles {
  readonly index: string;
  readonly date: string;
  /** It rises with each restatement that changes any of the day's files. */
  readonly version: number;
  readonly files: readonly SubscriberFile[];
}

const FILE_SETS: Readonly<Record<SubscriberFileSet, (record: DayRecord) => UnversionedFile[]>> = {
  none: () => [],
  levels: (record) => [{ name: datedName(record, '.SDL'), text: levelsText(record, record.levels) }],
  equity: equityFiles,
  bond: bondFiles,
};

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
      if (contentOf(files) !== contentOf(versions.at(-1)?.files ?? [])) versions.push({ record, files });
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
    return {
      ...{ day, definition, state, isLive: levels[0].status === 'live', trace: traced?.entries ?? [] },
      resolved: (await this.runs.resolveRules(rules, { knownAt: inputsAt, without })).resolved,
      levels: levels
        .sort((a, b) => order.indexOf(a.ticker) - order.indexOf(b.ticker))
        .map(({ ticker, level, flags }) => ({ date, ticker, level, flags: flags ? flags.split(';') : [] })),
      previous: await this.indexes.levelsBefore(
        levels.map(({ ticker }) => ticker),
        day,
        position,
      ),
      proFormas: updates.filter(
        ({ proForma, reference, date: effective }) =>
          proForma !== undefined && reference <= date && proForma <= date && date <= effective,
      ),
    };
  }
}

function filesOf(record: DayRecord): UnversionedFile[] {
  return [...csvFiles(record), ...FILE_SETS[methodologyOf(record.definition).disclosure.subscriberFiles](record)];
}

function contentOf(files: readonly UnversionedFile[]): string {
  return files.map(({ text }) => text).join('\0');
}

/** It gives no reason, as the committee announces that itself. */
function noticeOf(now: DayRecord, before: DayRecord, version: number): UnversionedFile {
  const changes = now.levels.map(({ ticker, level }) => {
    const was = before.levels.find((each) => each.ticker === ticker)?.level;
    return was === level
      ? `${ticker}: the level stays ${level}`
      : `${ticker}: the level was ${was ?? 'not published'}, and is now ${level}`;
  });
  const heading = `The files of ${now.definition.id} for ${isoDate(now.day)} are reissued after a restatement. Version ${version} replaces version ${version - 1}.`;
  return { name: datedName(now, '_NOTICE.txt'), text: [heading, '', ...changes, ''].join('\n') };
}
