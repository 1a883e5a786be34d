import { everyVersionOf } from '@plumbline/engine';
import { LevelsRestated } from '@plumbline/indexes/plain';
import { revisionOf } from '@plumbline/methodologies';
import { compareText } from '@plumbline/refusal';
import type { Period } from '../../recalculate/figures';
import type { History, Issue } from '../../recalculate/history';
import type { Entry } from './columns';
import type { Proposals } from './proposals';

export type LevelEntry = Entry<'levels.csv'> &
  Readonly<Record<'date' | 'ticker' | 'level' | 'first_published' | 'flags' | 'restated_by', string>>;

export interface Levels {
  readonly entries: readonly LevelEntry[];
  /** The proposals that changed the figure of any of them. */
  readonly restatedBy: ReadonlySet<string>;
}

/** A day that a restatement took away has no level, and keeps its first one. */
export function levelsOf(
  history: History,
  issues: readonly Issue[],
  { from, to }: Period,
  proposals: Proposals,
): Levels {
  const rules = history.rules();
  const revisions = new Map(
    everyVersionOf(rules).map(({ amendment, definition }) => [rules.version + amendment, revisionOf(definition)]),
  );
  const restatements = new Map(
    LevelsRestated.among(history.events).map(({ position, data }) => [position, data.proposal]),
  );
  const entries = new Map<string, LevelEntry>();
  const restatedBy = new Set<string>();
  const replacedAt = new Map<string, number | undefined>();

  for (const { levels, status, until, position: publication, madeKnownBy, definitionVersion, inputsAt } of issues) {
    const { position, actor, time, cause } = madeKnownBy;
    const proposal = restatements.get(position);
    const signers = proposal === undefined ? actor : proposals.named(proposal)?.closing?.voters?.join('; ');
    const how = proposal ? 'vote' : cause.command === 'scheduled-publish' ? 'standing sign-off' : 'sign-off';
    for (const { date, ticker, level, flags = [] } of levels.filter((each) => each.date >= from && each.date <= to)) {
      const key = `${date} ${ticker}`;
      const earlier = entries.get(key);
      const first = earlier?.first_published ?? level;
      if (proposal && level !== earlier?.level) restatedBy.add(proposal);
      replacedAt.set(key, until);
      entries.set(key, {
        ...{ date, ticker, level, first_published: first, status, position, restated_by: proposal ?? '' },
        flags: [...flags, ...(proposal && level !== first ? ['restated'] : [])].join(';'),
        ...{ signed_by: signers, signed_at: time, signed_how: how },
        first_position: earlier?.first_position ?? position,
        first_signed_by: earlier?.first_signed_by ?? signers,
        first_signed_at: earlier?.first_signed_at ?? time,
        ...{ version: definitionVersion, revision: revisions.get(definitionVersion), inputs_at: inputsAt, publication },
      });
    }
  }
  for (const [key, entry] of entries) {
    const proposal = restatements.get(replacedAt.get(key) ?? 0);
    if (proposal === undefined) continue;
    restatedBy.add(proposal);
    entries.set(key, { ...entry, level: '', status: 'withdrawn', restated_by: proposal });
  }
  return {
    entries: [...entries.values()].sort((a, b) => compareText(a.date, b.date) || compareText(a.ticker, b.ticker)),
    restatedBy,
  };
}
