import { type Definition, type HoldingsOverride, methodologyOf } from '@plumbline/methodologies';
import { type DecisionKind, ownDay } from './decision-kind';

/** What exclusions, inclusions and new weights share: each methodology applies them in its own way. */
export const OVERRIDES_HOLDINGS: Omit<
  DecisionKind<HoldingsOverride & { readonly date: string }>,
  'describe' | 'discretion'
> = {
  flag: () => ({ name: 'holdings overridden' }),
  firstAffectedDay: ownDay,
  effect: {
    on: 'state',
    apply: (today, state, override) =>
      methodologyOf(today.definition).overrides.holdings?.apply(today, state, override) ?? state,
  },
};

export function ifAllowed(
  kind: HoldingsOverride['kind'],
  discretion: string,
): (definition: Definition) => string | undefined {
  return (definition) => (methodologyOf(definition).overrides.holdings?.kinds.includes(kind) ? discretion : undefined);
}
