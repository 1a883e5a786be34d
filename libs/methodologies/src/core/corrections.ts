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
