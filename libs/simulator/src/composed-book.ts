import BALANCED from '../../../docs/examples/BALANCED.json';
import LEVERAGED from '../../../docs/examples/LEVERAGED.json';
import MARKET from '../../../docs/examples/MARKET.json';
import OVERNIGHT from '../../../docs/examples/OVERNIGHT.json';
import { type BookFiles, simulatedDefinition, type Simulation } from './book-files';
import { equityBook } from './equity-book';
import { futuresChainBook } from './futures-chain';

/** The futures chain, with the examples of a compounded rate, of leverage and of a basket on the same market. */
export function composedBook(simulation: Simulation): BookFiles {
  const { baseDate } = simulation;
  return new Map([
    ...futuresChainBook(simulation),
    ...[BALANCED, LEVERAGED, OVERNIGHT].map((example) => simulatedDefinition(example, { baseDate })),
  ]);
}

/** The equity market under one capitalisation-weighted index: the example, or one with other parameters. */
export function marketBook(
  simulation: Simulation & { readonly stocks: number },
  parameters: object = MARKET.parameters,
): BookFiles {
  const data = [...equityBook(simulation)].filter(([name]) => name.endsWith('.csv'));
  return new Map([...data, simulatedDefinition(MARKET, { baseDate: simulation.baseDate, parameters })]);
}
