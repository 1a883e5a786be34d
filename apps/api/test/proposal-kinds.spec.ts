import { everyKindOfProposalOn } from './proposal-kinds';

// The other methodologies are in the slow suite.
describe('a price-weighted average', () => everyKindOfProposalOn('PW'));
