import { methodologyOf, type SubscriberFileSet } from '@plumbline/methodologies';
import { bondFiles } from './bond-files';
import { csvFiles } from './common-files';
import type { DayRecord, UnversionedFile } from './day-record';
import { equityFiles } from './equity-files';
import { scheduledFiles } from './scheduled-files';
import { singleAssetFiles } from './single-asset-files';

const FILE_SETS: Readonly<Record<SubscriberFileSet, (record: DayRecord) => UnversionedFile[]>> = {
  none: () => [],
  'single-asset': singleAssetFiles,
  scheduled: scheduledFiles,
  equity: equityFiles,
  bond: bondFiles,
};

export function filesOf(record: DayRecord): UnversionedFile[] {
  return [...csvFiles(record), ...FILE_SETS[methodologyOf(record.definition).disclosure.subscriberFiles](record)];
}

/** Two publications of a day give one version of its files if this is the same. */
export function versionedContentOf(files: readonly UnversionedFile[]): string {
  return files.map(({ versioned }) => versioned).join('\0');
}

export function wholeContentOf(files: readonly UnversionedFile[]): string {
  return files.map(({ text }) => text).join('\0');
}
