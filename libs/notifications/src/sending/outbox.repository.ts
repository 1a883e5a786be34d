import { Injectable } from '@nestjs/common';
import { Database } from '@plumbline/event-log';
import type { Outbox } from './outbox';

@Injectable()
export class OutboxRepository {
  constructor(private readonly database: Database) {}

  /** By recipient. */
  async all(): Promise<Map<string, Outbox>> {
    const rows = await this.database.query<{ recipient: string; outbox: Outbox }>('select * from plumbline.outboxes');
    return new Map(rows.map(({ recipient, outbox }) => [recipient, outbox]));
  }

  async save(recipient: string, outbox: Outbox): Promise<void> {
    await this.database.query(
      'insert into plumbline.outboxes values ($1, $2) on conflict (recipient) do update set outbox = $2',
      [recipient, JSON.stringify(outbox)],
    );
  }

  async remove(recipients: readonly string[]): Promise<void> {
    if (recipients.length > 0)
      await this.database.query('delete from plumbline.outboxes where recipient = any($1)', [recipients]);
  }

  async countFailing(): Promise<number> {
    const [row] = await this.database.query<{ count: number }>(
      `select count(*) from plumbline.outboxes where outbox -> 'message' -> 'failure' is not null`,
    );
    return row?.count ?? 0;
  }
}
