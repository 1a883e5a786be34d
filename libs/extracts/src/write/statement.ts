import type { Day } from '@plumbline/calendar';
import { discretionsOver, versionOn } from '@plumbline/engine';
import type { StoredIndexRules } from '@plumbline/indexes/plain';
import { type Definition, methodologyOf, NEWEST_REVISION, revisionOf } from '@plumbline/methodologies';
import { counted } from '@plumbline/refusal';
import { type Statement, statementIn } from './rendering-1/statement';
import type { StatementWording } from './rendering-1/wording';

export type { Statement, StatementSection } from './rendering-1/statement';

/** The benchmark statement of the version of the definition that determines `day`. */
export function statementOf(rules: StoredIndexRules, day: Day): Statement {
  return statementIn(statementWordingOf(versionOn(rules, day).definition), rules, day);
}

export function statementWordingOf(definition: Definition): StatementWording {
  const { disclosure, corrections } = methodologyOf(definition);
  const revision = revisionOf(definition);
  const lacking = Object.values(corrections).filter(({ since }) => since > revision).length;
  const behind = `It is calculated by revision ${revision}, which lacks ${counted(lacking, 'correction')} of revision ${NEWEST_REVISION}.`;
  return {
    measures: disclosure.description,
    discretions: discretionsOver(definition),
    limitations: [...disclosure.standIns(definition.parameters), ...(lacking > 0 ? [behind] : [])],
  };
}
