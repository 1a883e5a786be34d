import { Injectable } from '@nestjs/common';
import { type Day, isoDate } from '@plumbline/calendar';
import { Embargo } from '@plumbline/governance';
import { IndexRepository } from '@plumbline/indexes';
import { Refusal } from '@plumbline/refusal';
import { datedName, type DayRecord, type UnversionedFile } from './day-record';
import { DayRecords } from './day-records';
import { filesOf, versionedContentOf, wholeContentOf } from './file-sets';

export interface SubscriberFile {
  readonly name: string;
  readonly text: string;
}

export interface DayFiles {
  readonly index: string;
  readonly date: string;
  /** It rises with each restatement or announcement that changes the day's files. */
  readonly version: number;
  readonly files: readonly SubscriberFile[];
}

interface Version {
  readonly record: DayRecord;
  readonly files: readonly UnversionedFile[];
  readonly cause: 'a restatement' | 'an announcement';
}

/** A day's files follow from its publications and the announcements since, so a version is the same whenever it is asked for. */
@Injectable()
export class DailyFiles {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly records: DayRecords,
    private readonly embargo: Embargo,
  ) {}

  /** `withheld` is what the embargo still keeps out of them. It is not for subscribers to see. */
  async of(index: string, day: Day, knownAt: number): Promise<{ current: DayFiles; withheld: readonly string[] }> {
    const date = isoDate(day);
    const disclosed = await this.embargo.disclosed(index, knownAt);
    const versions: Version[] = [];
    let standing: DayRecord | undefined;
    for (const publication of await this.indexes.everPublishedOn(index, day, knownAt)) {
      let earlier: readonly UnversionedFile[] | undefined;
      for (const record of await this.records.of(publication, day, disclosed)) {
        const files = filesOf(record);
        // What is announced must reach subscribers, even in a file that decides no version after a restatement.
        const isNew = earlier
          ? wholeContentOf(files) !== wholeContentOf(earlier)
          : versionedContentOf(files) !== versionedContentOf(versions.at(-1)?.files ?? []);
        if (isNew) versions.push({ record, files, cause: earlier ? 'an announcement' : 'a restatement' });
        [earlier, standing] = [files, publication.until > knownAt ? record : undefined];
      }
    }
    const [before, now] = [versions.at(-2), versions.at(-1)];
    if (!now || !standing)
      throw new Refusal('not-found', `${index} has no published level for ${date}, so it has no files for that day`);
    const version = versions.length;
    const files = before ? [...now.files, noticeOf(now, before.record, version)] : now.files;
    return {
      current: { index, date, version, files: files.map((file) => ({ name: file.name(version), text: file.text })) },
      withheld: standing.withheld,
    };
  }
}

/** It gives no reason, as the committee announces that itself. */
function noticeOf(
  { record: now, cause }: Version,
  before: DayRecord,
  version: number,
): Omit<UnversionedFile, 'versioned'> {
  const changes = now.levels.map(({ ticker, level }) => {
    const was = before.levels.find((each) => each.ticker === ticker)?.level;
    return was === level
      ? `${ticker}: the level stays ${level}`
      : `${ticker}: the level was ${was ?? 'not published'}, and is now ${level}`;
  });
  const heading = `The files of ${now.definition.id} for ${isoDate(now.day)} are reissued after ${cause}. Version ${version} replaces version ${version - 1}.`;
  return { name: datedName(now, '_NOTICE.txt'), text: [heading, '', ...changes, ''].join('\n') };
}
