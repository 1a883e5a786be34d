import { Command, CommandHandler, type ICommandHandler, type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { isoDate, parseDay } from '@plumbline/calendar';
import type { Terms } from '@plumbline/engine';
import { type Origin, type Progress, ReadModels } from '@plumbline/event-log';
import { IndexRecords } from '@plumbline/indexes';
import { Jobs, JobType } from '@plumbline/jobs';
import { Refusal } from '@plumbline/refusal';
import { Docket, type Dossier, nextProposalId } from './docket';
import { type Content, type Opening, ProposalOpened } from './events';
import { abridged, changesNothing, type Impact } from './impact';
import { Previews } from './previews';
import type { Proposal } from './proposal';
import { DETAILS, type ProposalRequest } from './terms';
import { Vetting } from './vetting';

const MS_PER_DAY = 86_400_000;
const DAYS_TO_VOTE = 2;

export class Propose extends Command<Proposal> {
  constructor(
    /** An index's id or ticker. */
    readonly name: string,
    readonly request: ProposalRequest,
    readonly origin: Origin,
    readonly progress: Progress,
  ) {
    super();
  }
}

/** What a proposal would do, without making it. */
export class PreviewProposal extends Query<Impact> {
  constructor(
    readonly name: string,
    readonly request: ProposalRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

/** A vote is due by the day that it is about or, if that is past, two days after it can be taken. */
export function openingOf(dossier: Dossier, content: Content, consultation?: Opening['consultation']): Opening {
  const opensAt = consultation ? Date.parse(consultation.closes) : Date.now();
  const soonest = Math.floor(opensAt / MS_PER_DAY) + DAYS_TO_VOTE;
  const isAhead = (parseDay(content.terms.date) ?? 0) >= Math.floor(opensAt / MS_PER_DAY);
  const { index, definition } = dossier;
  const dueBy = isAhead ? content.terms.date : isoDate(soonest);
  return {
    id: nextProposalId(dossier),
    index,
    ...content,
    impact: abridged(content.impact),
    quorum: definition.governance.quorum,
    dueBy,
    consultation,
  };
}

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

const ProposeJob = new JobType<Pick<Propose, 'name' | 'request' | 'origin'>, Proposal>('propose', 2);
const PreviewJob = new JobType<Pick<PreviewProposal, 'name' | 'request' | 'knownAt'>, Impact>('preview', 2);

@CommandHandler(Propose)
export class ProposeHandler implements ICommandHandler<Propose> {
  constructor(
    private readonly models: ReadModels,
    private readonly records: IndexRecords,
    private readonly docket: Docket,
    private readonly vetting: Vetting,
    private readonly previews: Previews,
    private readonly jobs: Jobs,
  ) {
    jobs.handle(ProposeJob, {
      run: ({ name, request, origin }, { progress }) => this.open(name, request, origin, progress),
    });
  }

  execute({ name, request, origin, progress }: Propose): Promise<Proposal> {
    return this.jobs.run(ProposeJob, { name, request, origin }, progress);
  }

  private async open(name: string, request: ProposalRequest, origin: Origin, progress: Progress): Promise<Proposal> {
    const { index } = await this.records.named(name, await this.models.catchUp());
    const id = await this.docket.sit(index, async (sitting) => {
      const earlier = sitting.proposals.find(({ opened }) => opened.commandId === origin.cause.id);
      if (earlier) return earlier.id;

      const terms = await this.vetting.termsOf(
        sitting,
        withNamedTicker(request, name === index ? undefined : name),
        origin.actor,
      );
      progress(`Previewing ${index} with the decision and without it`);
      const { impact } = await this.previews.of(sitting, terms);
      requireWorkable(terms, impact);
      const consultation =
        terms.kind === 'methodology' && terms.isMaterial
          ? {
              closes: new Date(Date.now() + sitting.definition.governance.consultationDays * MS_PER_DAY).toISOString(),
              backtest: abridged(await this.previews.backtest(sitting, terms.definition)),
            }
          : undefined;
      const opening = openingOf(
        sitting,
        { terms, reason: request.reason, proposers: [origin.actor], impact },
        consultation,
      );
      await sitting.append([ProposalOpened.of(opening)], origin);
      return opening.id;
    });
    return this.docket.proposal(id);
  }
}

@QueryHandler(PreviewProposal)
export class PreviewProposalHandler implements IQueryHandler<PreviewProposal> {
  constructor(
    private readonly records: IndexRecords,
    private readonly docket: Docket,
    private readonly vetting: Vetting,
    private readonly previews: Previews,
    private readonly jobs: Jobs,
  ) {
    jobs.handle(PreviewJob, { run: ({ name, request, knownAt }) => this.preview(name, request, knownAt) });
  }

  execute({ name, request, knownAt }: PreviewProposal): Promise<Impact> {
    return this.jobs.run(PreviewJob, { name, request, knownAt });
  }

  private async preview(name: string, request: ProposalRequest, knownAt: number): Promise<Impact> {
    const { index } = await this.records.named(name, knownAt);
    const dossier = await this.docket.dossier(index, knownAt);
    const terms = await this.vetting.termsOf(
      dossier,
      withNamedTicker(request, name === index ? undefined : name),
      'the proposer',
    );
    const { impact } = await this.previews.of(dossier, terms);
    requireWorkable(terms, impact);
    return impact;
  }
}

/** An index that is named by one of its tickers has that ticker meant. */
function withNamedTicker(request: ProposalRequest, ticker: string | undefined): ProposalRequest {
  return DETAILS[request.kind][1]?.includes('ticker') ? { ...request, ticker: request.ticker ?? ticker } : request;
}
