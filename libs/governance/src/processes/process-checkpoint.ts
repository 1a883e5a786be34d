import { Injectable } from '@nestjs/common';
import { Database } from '@plumbline/event-log';

/** The position up to which every import and restatement has been examined for its effect on published levels. */
@Injectable()
export class ProcessCheckpoint {
  constructor(private readonly database: Database) {}

  async read(): Promise<number> {
    const [row] = await this.database.query<{ position: number }>(
      'select position from plumbline.followed_up',
      [],
      'process-checkpoint',
    );
    return row?.position ?? 0;
  }

  async save(position: number): Promise<void> {
    await this.database.query('update plumbline.followed_up set position = greatest(position, $1)', [position]);
  }
}
