import { everyKindOfProposalOn } from './proposal-kinds';

describe('a price-weighted average', () => everyKindOfProposalOn('PW'));
