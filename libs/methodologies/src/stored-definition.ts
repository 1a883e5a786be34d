import type { Definition } from './core/definition';
import { NEWEST_REVISION, revisionOf } from './core/revisions';
import { methodologyOf } from './registry';

/**
 * Fills in what a file leaves unsaid about the calculation that it means. It keeps that of the definition which it
 * replaces, and a new index gets the newest.
 */
export function withRevision(definition: Definition, replaced?: Definition): Definition {
  const revision = definition.revision ?? (replaced ? revisionOf(replaced) : NEWEST_REVISION);
  const readsTickers = definition.readsTickers ?? readsTickersByDefault(definition, replaced);
  return { ...definition, revision, ...(readsTickers !== undefined && { readsTickers }) };
}

/** The names that a definition would read as published levels, if an index has them as tickers. */
export function parentNamesOf(definition: Definition): readonly string[] {
  if (!methodologyOf(definition).definition.predatesTickers) return namesIn(definition);
  // Such an index could always share its id with the series that it reads.
  return definition.readsTickers ? namesIn(definition).filter((name) => name !== definition.id) : [];
}

/** A stored index may have published on a series that is also another index's ticker, and must go on reading it. */
function readsTickersByDefault(definition: Definition, replaced: Definition | undefined): boolean | undefined {
  if (!methodologyOf(definition).definition.predatesTickers) return undefined;
  if (replaced?.methodology !== definition.methodology) return true;
  const isSame = namesIn(definition).every((name) => namesIn(replaced).includes(name));
  return replaced.readsTickers ?? (isSame ? undefined : true);
}

function namesIn(definition: Definition): readonly string[] {
  return methodologyOf(definition).definition.parents(definition.parameters);
}
