import { createHash, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database, ForwardMigration } from '@plumbline/event-log';

export class CreateTokens1797700000040 extends ForwardMigration {
  protected readonly sql: string = `
    create table plumbline.tokens (hash text primary key, user_name text not null, issued timestamptz not null default now());
  `;
}

/** Tokens are 256 random bits, so a plain hash is enough. Hashes stay out of the log, which auditors can read. */
@Injectable()
export class Tokens {
  constructor(private readonly database: Database) {}

  async issue(userName: string): Promise<string> {
    const token = `plb_${randomBytes(32).toString('base64url')}`;
    await this.database.query('insert into plumbline.tokens (hash, user_name) values ($1, $2)', [
      hashOf(token),
      userName,
    ]);
    return token;
  }

  async holderOf(token: string): Promise<string | undefined> {
    const sql = 'select user_name as name from plumbline.tokens where hash = $1';
    const [row] = await this.database.query<{ name: string }>(sql, [hashOf(token)], 'token-holder');
    return row?.name;
  }
}

function hashOf(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}
