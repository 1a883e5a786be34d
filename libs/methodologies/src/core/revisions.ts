import type { Definition } from './definition';

/**
 * A released calculation never changes. A correction is made in a new revision, which an index adopts by a proposal.
 * Raise this with the first correction after a release.
 */
export const NEWEST_REVISION = 2;

/** One way in which a revision differs from those before it. */
export interface Correction {
  /** The first revision that has it. */
  readonly since: number;
  /** What holds from that revision on. The manual lists this sentence. */
  readonly description: string;
}

/** A definition that was stored before there were revisions names none, and is revision 1 for good. */
export function revisionOf({ revision = 1 }: Pick<Definition, 'revision'>): number {
  return revision;
}

export function hasCorrection(definition: Pick<Definition, 'revision'>, { since }: Correction): boolean {
  return revisionOf(definition) >= since;
}

/** With revision 1 spelt out, so that two definitions can be compared. */
export function withStatedRevision(definition: Definition): Definition {
  return { ...definition, revision: revisionOf(definition) };
}

/** Why this release cannot calculate a definition, if it cannot. */
export function unknownRevisionIn(definition: Definition): string | undefined {
  const revision = revisionOf(definition);
  return revision > NEWEST_REVISION
    ? `${definition.id} is on revision ${revision}, ${NEWER_RELEASE_NEEDED}`
    : undefined;
}

export const NEWER_RELEASE_NEEDED = `and this release knows revisions up to ${NEWEST_REVISION}: a newer release is needed`;
