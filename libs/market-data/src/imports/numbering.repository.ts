import { Injectable } from '@nestjs/common';
import { ReadModels } from '@plumbline/event-log';
import type { NewNamesRow } from '../read-model/entities';
import { Numbering } from './numbering';

@Injectable()
export class NumberingRepository {
  constructor(private readonly models: ReadModels) {}

  async at(knownAt: number): Promise<Numbering> {
    const rows = await this.models.db.query<Pick<NewNamesRow, 'names'>[]>(
      'select names from new_names join imports using (stream) where position <= $1 order by position, chunk',
      [knownAt],
    );
    return new Numbering(rows.flatMap(({ names }) => names));
  }
}
