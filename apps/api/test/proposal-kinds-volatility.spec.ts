import { everyKindOfProposalOn } from './proposal-kinds';

describe.each(['NXQR40', 'IIQQQ15', 'SPFEVCI', 'SPFEVCID'] as const)('%s', (index) => everyKindOfProposalOn(index));
