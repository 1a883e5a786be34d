import { listed, Refusal } from '@plumbline/refusal';
import { extent, headingOf, nameFor, tableUnder } from './find-table';
import { IDS, isHeaded, rankOf, readHeading } from './headings';
import { layoutPlan, mappedTable } from './layout-plan';
import { option } from './mapping';
import { columnsInUse, type Evidence, type Plan } from './plan';

/** The output of `weights` has an id, and the index's ticker too. */
const ID_HEADINGS = [/^id$/, ...IDS.slice(0, -1)];
const WEIGHT = /^((target|index|new|portfolio)_)?(weight(ing)?s?|wgt|wt)$/;
const LIKE_A_WEIGHT = /weight|wgt|gewicht|poids|peso|alloc|%|percent|pct/;

/** The plan for a list of securities, with or without weights. A column that may be the weights is never passed over. */
export function weightsPlan(evidence: Evidence): Plan {
  const { file, head, options } = evidence;
  const mapped = new Map(evidence.mapped);
  const withId = head.filter(({ cells }) => rankOf(cells, ID_HEADINGS) >= 0);
  // A title may have a ticker too, and is narrower.
  const [row] = withId.sort((a, b) => extent(b) - extent(a));
  const table = mapped.has('id') ? mappedTable('weights', evidence) : row && tableUnder(row, head);
  const refuse = (reason: string): Refusal =>
    new Refusal('invalid', reason, { file, line: table?.after ?? head[0]?.line });
  const columns = table ? columnsInUse(table, options) : [];
  const [id] = columns
    .filter(({ own }) => rankOf(own, ID_HEADINGS) >= 0)
    .sort((a, b) => rankOf(a.own, ID_HEADINGS) - rankOf(b.own, ID_HEADINGS));
  if (!table || (!id && !mapped.has('id')))
    throw refuse('the header must name the column id, and may name weight. Name another column with --map id=COLUMN');
  if (id && !mapped.has('id')) mapped.set('id', { column: nameFor(id, table.columns) });

  if (!mapped.has('weight')) {
    const named = (pattern: RegExp): typeof columns =>
      columns.filter((each) => pattern.test(readHeading(headingOf(each)).field));
    const [plain, sure] = [named(/^weight$/), named(WEIGHT)];
    const [weight, other] = plain.length > 0 ? plain : sure;
    const doubtful =
      weight && !other ? [] : columns.filter((each) => sure.includes(each) || isHeaded(each.own, LIKE_A_WEIGHT));
    if (doubtful.length > 0) {
      const taken = listed(
        doubtful.map((each) => option('map', `weight=${nameFor(each, table.columns)}`)),
        'or',
      );
      const ignored = doubtful.map((each) => option('ignore', headingOf(each))).join(' ');
      throw refuse(
        `it is not clear which column holds the weights. Name it with ${taken}. If none does, add ${ignored}`,
      );
    }
    if (weight) mapped.set('weight', { column: nameFor(weight, table.columns) });
  }
  return layoutPlan('weights', { ...evidence, mapped }, table);
}
