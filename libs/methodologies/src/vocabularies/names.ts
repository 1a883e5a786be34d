import { compareText } from '@plumbline/refusal';

// Names have no closed vocabulary. Two spellings are one name if they have the same key.

/** Letters that Unicode does not split into a plain letter and an accent. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i' };

/** A legal form is shortened and never dropped: a group's Ltd and its plc are two issuers. */
const ABBREVIATIONS: ReadonlyMap<string, string> = new Map([
  ['public limited company', 'plc'],
  ['limited liability company', 'llc'],
  ['limited partnership', 'lp'],
  ['designated activity company', 'dac'],
  ['national association', 'na'],
  ['societe anonyme', 'sa'],
  ['sociedad anonima', 'sa'],
  ['naamloze vennootschap', 'nv'],
  ['aktiengesellschaft', 'ag'],
  ['corporation', 'corp'],
  ['incorporated', 'inc'],
  ['company', 'co'],
  ['companies', 'cos'],
  ['limited', 'ltd'],
  ['holding', 'hldg'],
  ['holdings', 'hldgs'],
  ['group', 'grp'],
  ['international', 'intl'],
  ['financial', 'finl'],
  ['services', 'svcs'],
]);
const LONG_FORM = new RegExp(`(?<!\\S)(${[...ABBREVIATIONS.keys()].join('|')})(?!\\S)`, 'g');

/** What holdings files add to an issuer's name to describe the bond. */
const BOND_DESCRIPTION = /( ([eg]?mtn|144 ?a|reg ?s|frn|(fx|fxd|fix|fixed)( to)? (frn|flt|float|floating|fxd)|fxd))+$/;
/** A branch is no legal entity of its own. */
const BRANCH = /\([^()]*\b(branch|brnch)\)/i;
const SHARE_CLASS = / (class|cl) [a-z]$/;

export function sectorKey(name: string): string {
  return joined(plainWords(name)) || name;
}

export function companyKey(name: string): string {
  return entityKey(plainWords(name).replace(SHARE_CLASS, '')) || name;
}

export function issuerKey(name: string): string {
  return entityKey(plainWords(name.replace(BRANCH, ' ')).replace(BOND_DESCRIPTION, '')) || name;
}

/** Gives each name the spelling that stands for it: the one that sorts first, so that the order of rows plays no part. */
export function commonSpelling(names: readonly string[], keyOf: (name: string) => string): (name: string) => string {
  const byKey = new Map<string, string>();
  const byName = new Map<string, string>();
  for (const name of [...new Set(names)].sort(compareText)) {
    const key = keyOf(name);
    const first = byKey.get(key) ?? name;
    byKey.set(key, first);
    byName.set(name, first);
  }
  return (name) => byName.get(name) ?? name;
}

/** For a trace. */
export function describeName(recorded: string, common: string): string {
  return recorded === common ? recorded : `${recorded} (read as ${common})`;
}

function entityKey(words: string): string {
  return joined(words.replace(/^the | the$/g, '').replace(LONG_FORM, (long) => ABBREVIATIONS.get(long) ?? long));
}

/** In lower case, with single spaces, and without accents, punctuation, "&" or "and". */
function plainWords(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[ßæœøłđı]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .filter((word) => word !== '' && word !== 'and')
    .join(' ');
}

/** Two numbers stay apart: Trust 2021-11 is not Trust 20211-1. */
function joined(words: string): string {
  return words.replace(/(?<!\d) | (?!\d)/g, '');
}
