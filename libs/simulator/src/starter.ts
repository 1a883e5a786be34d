import AVERAGE from '../../../docs/examples/AVERAGE.json';
import BALANCED from '../../../docs/examples/BALANCED.json';
import BSCB from '../../../docs/examples/BSCB.json';
import IIBBLP from '../../../docs/examples/IIBBLP.json';
import IIQQQ15 from '../../../docs/examples/IIQQQ15.json';
import LEVERAGED from '../../../docs/examples/LEVERAGED.json';
import MARKET from '../../../docs/examples/MARKET.json';
import NDXNQER from '../../../docs/examples/NDXNQER.json';
import NXQR40 from '../../../docs/examples/NXQR40.json';
import NXQR40EUR from '../../../docs/examples/NXQR40EUR.json';
import OVERNIGHT from '../../../docs/examples/OVERNIGHT.json';
import SPFEVCI from '../../../docs/examples/SPFEVCI.json';
import SPFEVCID from '../../../docs/examples/SPFEVCID.json';

const EXAMPLES = [
  AVERAGE,
  BALANCED,
  BSCB,
  IIBBLP,
  IIQQQ15,
  LEVERAGED,
  MARKET,
  NDXNQER,
  NXQR40,
  NXQR40EUR,
  OVERNIGHT,
  SPFEVCI,
  SPFEVCID,
];

/** The methodology's example under a new id, with none of the example's own names. Undefined if there is no such one. */
export function starterDefinition(methodology: string, id: string): object | undefined {
  const example = EXAMPLES.find((each) => each.methodology === methodology);
  if (!example) return undefined;
  // An example's tickers all start with its id, and no series that it reads does.
  const renamed = (_: string, value: unknown): unknown =>
    typeof value === 'string' && value.startsWith(example.id) ? id + value.slice(example.id.length) : value;
  const parameters: unknown = JSON.parse(JSON.stringify(example.parameters), renamed);
  const { currency, calendar, baseDate, baseValue, decimals, carryForwardDays } = example;
  return {
    id,
    name: `A new ${methodology} index`,
    methodology,
    currency,
    calendar,
    baseDate,
    baseValue,
    decimals,
    carryForwardDays,
    parameters,
  };
}
