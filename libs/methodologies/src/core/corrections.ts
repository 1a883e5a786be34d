import type { Correction } from './revisions';

// The corrections that several methodologies share. Each lists those that apply to it in its own corrections.ts.

export const UNDERLYING_EVENTS: Correction = {
  since: 2,
  description:
    'A split, rights issue, special dividend, rename or change of quote unit of an underlying is followed. Revision 1 ignores it.',
};

export const MINOR_UNITS: Correction = {
  since: 2,
  description:
    'Minor units such as ZAc, ZAr and ILA are hundredths of their currency. Revision 1 knows only GBX, and reads every code in capitals.',
};

export const SAME_DAY_REQUOTE: Correction = {
  since: 2,
  description:
    'A change of quote unit is applied before the corporate events of the same day. Revision 1 takes their amounts in the old unit.',
};

export const CLOSED_VOCABULARIES: Correction = {
  since: 2,
  description:
    'Sizes and countries are read in their usual spellings, and an unknown one stops the index. Revision 1 matches them letter for letter.',
};

export const NAME_SPELLINGS: Correction = {
  since: 2,
  description: 'Two spellings of a company or of a sector count as one. Revision 1 takes them for two.',
};

export const SHARES_FOLLOW_SPLITS: Correction = {
  since: 2,
  description: "A row's shares in issue follow the splits dated after it. Revision 1 takes them as recorded.",
};
