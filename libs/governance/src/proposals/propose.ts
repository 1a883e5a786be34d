import type { Terms } from '@plumbline/engine';
import { Refusal } from '@plumbline/refusal';
import { changesNothing, type Impact } from '../impact/impact';
import { DETAILS, type ProposalRequest } from './proposal-request';

export const MS_PER_DAY = 86_400_000;

/** Refuses terms that the engine shows to be impossible, or to have nothing to act on. */
export function requireWorkable(terms: Terms, impact: Impact): void {
  if (impact.stop) throw new Refusal('invalid', `with this decision the index would stop: ${impact.stop}`);
  if (
    (terms.kind === 'exclude' || terms.kind === 'include') &&
    impact.weightsOn &&
    changesNothing(impact) &&
    terms.date <= (impact.through ?? '')
  ) {
    throw new Refusal(
      'invalid',
      `this would change nothing: see what the index holds on ${terms.date} with \`plumbline weights\``,
    );
  }
}

/** An index that is named by one of its tickers has that ticker meant. */
export function withNamedTicker(request: ProposalRequest, ticker: string | undefined): ProposalRequest {
  return DETAILS[request.kind][1]?.includes('ticker') ? { ...request, ticker: request.ticker ?? ticker } : request;
}
