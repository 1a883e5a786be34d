import { isoDate, toDay } from '@plumbline/calendar';
import { cessationDay, PROPOSABLE_KINDS, type ProposableKind, type Terms, type TermsOf } from '@plumbline/engine';
import { invalid } from '@plumbline/refusal';
import type { ProposalTerms } from '../../events';
import { changesNothing, type Impact } from '../../impact/impact';
import { type ProposalRequest, requireFields } from '../proposal-request';
import { cease } from './cease';
import { delay } from './delay';
import { disregard } from './disregard';
import { estimate } from './estimate';
import { eventTreatment } from './event-treatment';
import { exclude } from './exclude';
import { include } from './include';
import { launch } from './launch';
import { level } from './level';
import { methodology } from './methodology';
import { postpone } from './postpone';
import type { ProposalKind, RequestedKind, ValidationContext } from './proposal-kind';
import { rebalance } from './rebalance';
import { rescind } from './rescind';
import { weights } from './weights';

const REGISTRY: {
  readonly [Kind in Terms['kind']]: Kind extends ProposableKind ? RequestedKind<Kind> : ProposalKind<TermsOf<Kind>>;
} = {
  cease,
  delay,
  disregard,
  estimate,
  'event-treatment': eventTreatment,
  exclude,
  include,
  launch,
  level,
  methodology,
  postpone,
  rebalance,
  rescind,
  weights,
};

/** A restatement has no entry: it takes in late facts, and adds no decision to the index's rules. */
export const PROPOSAL_KINDS = [...PROPOSABLE_KINDS, 'rebalance', 'restatement'] as const;

export function proposalKindOf({ kind }: Terms): ProposalKind<Terms> {
  return REGISTRY[kind];
}

/** Turns a request into terms, or refuses it. */
export async function parseRequest(
  request: ProposalRequest,
  { governance, resolved }: ValidationContext,
  proposer: string,
): Promise<Terms> {
  requireFields(request);
  // Its kind's required fields are all there, which the type of a request cannot show.
  return REGISTRY[request.kind].parse(request as Required<ProposalRequest>, governance, proposer, resolved);
}

/** Refuses terms that do not fit the index. */
export async function validateTerms(terms: Terms, context: ValidationContext): Promise<void> {
  const { index, rules } = context.governance;
  const { baseDate } = rules.definition;
  if (terms.date < baseDate) throw invalid(`${terms.date} is before the base date of ${index}, ${baseDate}`);
  if (toDay(terms.date) > cessationDay(rules) && terms.kind !== 'cease' && terms.kind !== 'rescind')
    throw invalid(`${index} ceases on ${isoDate(cessationDay(rules))}`);
  await proposalKindOf(terms).validate(terms, context);
}

/** Refuses terms that the engine shows to be impossible, or to have nothing to act on. */
export function requireWorkable(terms: Terms, impact: Impact): void {
  if (impact.stop) throw invalid(`with this decision the index would stop: ${impact.stop}`);
  const isCalculated = impact.weightsOn !== undefined && terms.date <= (impact.through ?? '');
  if (proposalKindOf(terms).preview.mustChangeSomething && isCalculated && changesNothing(impact))
    throw invalid(`this would change nothing: see what the index holds on ${terms.date} with \`plumbline weights\``);
}

/** Whether one approved proposal makes what was announced of an earlier one untrue. */
export function supersedes(later: ProposalTerms, earlier: ProposalTerms, proposal: string): boolean {
  return later.kind !== 'restatement' && proposalKindOf(later).supersedes(later, earlier, proposal);
}
