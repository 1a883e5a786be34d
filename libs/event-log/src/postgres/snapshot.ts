import type { PoolClient, QueryResultRow } from 'pg';

/** The database as it was at one moment, for reading more than fits in memory. */
export class Snapshot {
  private constructor(private readonly client: PoolClient) {}

  static async on(client: PoolClient): Promise<Snapshot> {
    const snapshot = new Snapshot(client);
    try {
      // The moment is that of the first query.
      await client.query('begin isolation level repeatable read read only; select');
      return snapshot;
    } catch (error) {
      snapshot.end();
      throw error;
    }
  }

  async *rows<Row extends QueryResultRow>(sql: string, rowsPerRead: number): AsyncGenerator<Row> {
    await this.client.query(`declare rows cursor for ${sql}`);
    for (let rows; (rows = (await this.client.query<Row>(`fetch ${rowsPerRead} from rows`)).rows).length > 0;)
      yield* rows;
    await this.client.query('close rows');
  }

  end(): void {
    this.client.release(true);
  }
}
