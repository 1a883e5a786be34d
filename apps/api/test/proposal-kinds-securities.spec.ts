import { everyKindOfProposalOn } from './proposal-kinds';

describe.each(['IIBBLP', 'BSCB'] as const)('%s', (index) => everyKindOfProposalOn(index));
