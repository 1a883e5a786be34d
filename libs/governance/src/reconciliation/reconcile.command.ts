import { basename } from 'node:path';
import { Command, CommandHandler, type ICommandHandler, QueryBus } from '@nestjs/cqrs';
import { type ReadingOptions, readTargets, type Source } from '@plumbline/books';
import { type Day, FIRST_DAY, isoDate, LAST_DAY, toDay, yearOf } from '@plumbline/calendar';
import { Clock, type Origin, ReadModels } from '@plumbline/event-log';
import { IndexRepository, ListLevels, ListWeights } from '@plumbline/indexes';
import { Refusal } from '@plumbline/refusal';
import { RegisterRepository } from '../oversight/register.repository';
import { compareLevels, compareWeights, type Comparison, type Levels } from './breaks';
import { DayCauses } from './day-causes';
import { type Episode, LevelsReconciled, type Reconciliation, type WeightComparison } from './events';
import { outsideLevels } from './outside-levels';

export interface ReconcileRequest {
  readonly name: string;
  readonly file: Source;
  readonly reading: ReadingOptions;
  readonly from?: Day;
  readonly to?: Day;
  readonly toleranceBp?: number;
  readonly weights?: {
    readonly file: Source & { readonly sha256: string };
    /** By default, the last day that both sides have a level for. */
    readonly date?: string;
    readonly toleranceBp?: number;
  };
  readonly record?: boolean;
}

export class Reconcile extends Command<Reconciliation> {
  constructor(
    readonly request: ReconcileRequest,
    readonly origin: Origin,
  ) {
    super();
  }
}

/** A weight that is given to a hundredth of a percent is within this of the exact one. */
const WEIGHT_TOLERANCE_BP = 1;

/** Each costs a recalculation. Past these, the two sides are hardly the same index. */
const MOST_EPISODES = 50;
const MOST_CAUSES = 20;
/** Of each list, so that the outcome fits in an event. */
const MOST_RECORDED = 1000;

const WHOLE = { limit: 1_000_000 };

@CommandHandler(Reconcile)
export class ReconcileHandler implements ICommandHandler<Reconcile> {
  constructor(
    private readonly models: ReadModels,
    private readonly queries: QueryBus,
    private readonly indexes: IndexRepository,
    private readonly causes: DayCauses,
    private readonly registers: RegisterRepository,
    private readonly clock: Clock,
  ) {}

  async execute({ request, origin }: Reconcile): Promise<Reconciliation> {
    const { file, from = FIRST_DAY, to = LAST_DAY, toleranceBp } = request;
    const knownAt = await this.models.catchUp();
    const ticker = await this.indexes.tickerFor(request.name, knownAt);
    const { index } = await this.indexes.requireOwner(ticker, knownAt);
    const outside = await outsideLevels(file, ticker, { ...request.reading, thisYear: yearOf(this.clock.today()) });
    const { items } = await this.queries.execute(new ListLevels({ tickers: [ticker] }, WHOLE, knownAt));
    const ours = new Map(items.map(({ date, level }) => [date, level]));
    const within = (levels: Levels): Levels =>
      new Map([...levels].filter(([date]) => date >= isoDate(from) && date <= isoDate(to)));

    const comparison = compareLevels(ticker, within(ours), within(outside.levels), toleranceBp);
    const { dates, breaks, episodes, onlyOurs, onlyTheirs } = comparison;
    const [first, last] = [dates[0], dates.at(-1)];
    if (first === undefined || last === undefined)
      throw new Refusal('invalid', `it has no day for which ${ticker} has a published level, so nothing is compared`, {
        file: file.name,
      });
    const weights =
      request.weights &&
      (await this.weightsOf(ticker, { ...request.weights, date: request.weights.date ?? last }, knownAt));
    const outcome: Reconciliation = {
      ...{ index, ticker, file: basename(file.name), sha256: outside.sha256, knownAt },
      ...{ toleranceBp: toleranceBp?.toString(), from: first, to: last, breaks, onlyOurs, onlyTheirs, weights },
      counts: {
        ...{ compared: dates.length, breaks: breaks.length, episodes: episodes.length },
        ...{ onlyOurs: onlyOurs.length, onlyTheirs: onlyTheirs.length, weightBreaks: weights?.breaks.length ?? 0 },
      },
      episodes: await this.explained(ticker, comparison, [...ours.keys()], knownAt),
    };
    if (request.record) await this.registers.change(index, origin, () => [LevelsReconciled.of(abridged(outcome))]);
    return outcome;
  }

  private async explained(
    ticker: string,
    { episodes }: Comparison,
    published: readonly string[],
    knownAt: number,
  ): Promise<Episode[]> {
    const explained: Episode[] = [];
    for (const episode of episodes.slice(0, MOST_EPISODES)) {
      const causes = await this.causes.of(
        ticker,
        episode.from,
        published[published.indexOf(episode.from) - 1],
        knownAt,
      );
      explained.push({ ...episode, causes: causes.slice(0, MOST_CAUSES) });
    }
    return explained;
  }

  private async weightsOf(
    ticker: string,
    { file, date, toleranceBp = WEIGHT_TOLERANCE_BP }: NonNullable<ReconcileRequest['weights']> & { date: string },
    knownAt: number,
  ): Promise<WeightComparison> {
    const theirs = new Map((await readTargets(file)).map(({ id, weight }) => [id, weight]));
    const { items } = await this.queries.execute(new ListWeights(ticker, toDay(date), WHOLE, knownAt));
    const breaks = compareWeights(new Map(items.map(({ id, weight }) => [id, weight])), theirs, toleranceBp);
    return { date, file: basename(file.name), sha256: file.sha256, toleranceBp: String(toleranceBp), breaks };
  }
}

function abridged({ breaks, onlyOurs, onlyTheirs, weights, ...rest }: Reconciliation): Reconciliation {
  return {
    ...rest,
    breaks: breaks.slice(0, MOST_RECORDED),
    onlyOurs: onlyOurs.slice(0, MOST_RECORDED),
    onlyTheirs: onlyTheirs.slice(0, MOST_RECORDED),
    weights: weights && { ...weights, breaks: weights.breaks.slice(0, MOST_RECORDED) },
  };
}
