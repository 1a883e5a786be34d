import { Injectable } from '@nestjs/common';
import { FactStore } from '@plumbline/market-data';
import { IndexRepository } from '../read-model/index.repository';
import { Calculator } from './calculator';
import type { ReplaySource } from './replay';
import { Runs } from './runs';

/** Gives a replay its facts from the platform's tables. */
@Injectable()
export class StoredFacts {
  constructor(
    private readonly runs: Runs,
    private readonly facts: FactStore,
    private readonly indexes: IndexRepository,
    private readonly calculator: Calculator,
  ) {}

  source<Each>(rulesOf: ReplaySource<Each>['rulesOf']): ReplaySource<Each> {
    return {
      rulesOf,
      factsFor: async (rules, previous, through, view) =>
        (await this.runs.factsFor({ rules, previous, ...view, isReplay: true, through: () => through })).facts,
      withdrawalsBetween: async (after, through) => [
        ...(await this.facts.withdrawalsBetween(after, through)),
        ...(await this.indexes.restatementsBetween(after, through)).map(({ position }) => position),
      ],
      run: (request) => this.calculator.run(request),
    };
  }
}
