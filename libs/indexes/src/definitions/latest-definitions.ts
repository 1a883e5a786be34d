import { Injectable } from '@nestjs/common';
import type { DefinedIndexes } from '@plumbline/market-data';
import type { Definition } from '@plumbline/methodologies';
import { IndexRepository } from '../read-model/index.repository';

/** Tells an import which series are prices and which are rates. */
@Injectable()
export class LatestDefinitions implements DefinedIndexes {
  constructor(private readonly indexes: IndexRepository) {}

  async at(knownAt: number): Promise<Definition[]> {
    return (await this.indexes.definitions(knownAt)).map(({ definition }) => definition);
  }
}
