import { SERIES_KINDS } from '@plumbline/books';
import { FileImported, MARKET_DATA_STREAM } from '@plumbline/market-data/plain';
import { counted } from '@plumbline/refusal';
import type { Period } from '../recalculate/figures';
import type { Ledger } from '../recalculate/ledger';
import type { Scope } from './scope';
import { issuesBefore } from './states';

// A report prints these, and is compared byte for byte, so their wording is part of format 2.

/** What data of format 1 makes an extract of format 2 disclose, or leave unproved. */
export function warningsOf(ledger: Ledger, scope: Scope, period: Period, filesOfFormat1: number): string[] {
  const whole = FileImported.among(ledger.streams.get(MARKET_DATA_STREAM) ?? []).length;
  const unread = SERIES_KINDS.flatMap((kind) =>
    ledger.facts
      .names(kind)
      .filter((name) => !scope.names[kind].has(name))
      .map((name) => ledger.facts.versions(kind, name).keys.length),
  );
  const values = unread.reduce((sum, count) => sum + count, 0);
  const warnings: string[] = [];
  if (whole > 0) {
    const others = `, with ${counted(values, 'value')} of ${counted(unread.length, 'series', 'series')} that ${ledger.index} does not read`;
    warnings.push(
      `An import that was stored in format 1 can only be proved whole. The extract therefore discloses all of ${counted(whole, 'such file')}${values > 0 ? others : ''}.`,
    );
  }
  if (filesOfFormat1 > whole) {
    warnings.push(
      `The extract leaves out ${counted(filesOfFormat1 - whole, 'file')} imported in format 1. It is not proved that no input of ${ledger.index} is there.`,
    );
  }
  if (issuesBefore(ledger.history, period).some(({ state }) => state === undefined)) {
    warnings.push(
      'The publication before the period was stored in format 1, with no hash of its state. The extract therefore holds the inputs from the base date on.',
    );
  }
  return warnings;
}
