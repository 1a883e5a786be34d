import { counted } from '@plumbline/refusal';
import { say } from './messages';

/** A long history has many real shocks, and they must not bury the rest of the output. */
const MOST_SAID = 10;

/** `rest` says where the others can be found. */
export function sayWarnings(warnings: readonly string[], total: number, rest: string): void {
  const said = warnings.slice(0, MOST_SAID);
  for (const warning of said) say(`Warning: ${warning}.`);
  if (total > said.length) say(`And ${counted(total - said.length, 'more warning')}: ${rest}.`);
}
