import { isoDate } from '@plumbline/calendar';
import { listed } from '@plumbline/refusal';
import type { DayContext } from '../core/context';
import type { Dated } from '../core/dated';
import { type Bond, hasAllTerms } from '../core/securities';
import type { Holdings } from './holdings';

/** Only a bond with rows of both kinds can be held on earlier terms. There are few, so a day looks at no others. */
const mixedByBonds = new WeakMap<Dated<Bond>, readonly string[]>();

/** A held bond whose new row has no coupon or no maturity keeps the terms that it had, which is only a stand-in. */
export function flagEarlierTerms({ facts: { bonds }, day, trace }: DayContext, { ids, face }: Holdings): void {
  for (const id of idsWithMixedRows(bonds)) {
    const row = bonds.on(id, day);
    if (!row || hasAllTerms(row) || !face[ids.indexOf(id)]) continue;
    const missing = listed(row.missingTerms, 'or');
    trace.flag(
      'earlier terms',
      `${id} has no ${missing} in its row of ${isoDate(row.day)}, so its earlier terms stand in.`,
    );
  }
}

function idsWithMixedRows(bonds: Dated<Bond>): readonly string[] {
  let ids = mixedByBonds.get(bonds);
  if (!ids) {
    ids = bonds.ids.filter((id) => bonds.of(id).some(hasAllTerms) && !bonds.of(id).every(hasAllTerms));
    mixedByBonds.set(bonds, ids);
  }
  return ids;
}
