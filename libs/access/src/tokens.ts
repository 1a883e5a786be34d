import { createHash, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { batched, Clock, Database } from '@plumbline/event-log';

/** Tokens are 256 random bits, so a plain hash is enough. Hashes stay out of the log, which auditors can read. */
@Injectable()
export class Tokens {
  private readonly holders = batched((hashes: readonly string[]) =>
    this.database.query<{ hash: string; name: string }>(
      'select hash, user_name as name from plumbline.tokens where hash = any($1) and (expires is null or expires > $2)',
      [hashes, this.clock.now()],
      'token-holders',
    ),
  );

  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  async issue(userName: string, expires?: string): Promise<string> {
    const token = `plb_${randomBytes(32).toString('base64url')}`;
    await this.database.query(
      'insert into plumbline.tokens (hash, user_name, issued, expires) values ($1, $2, $3, $4)',
      [hashOf(token), userName, this.clock.now(), expires],
    );
    return token;
  }

  async revokeAll(userName: string): Promise<void> {
    await this.database.query('delete from plumbline.tokens where user_name = $1', [userName]);
  }

  async holderOf(token: string): Promise<string | undefined> {
    const wanted = hashOf(token);
    return (await this.holders(wanted)).find(({ hash }) => hash === wanted)?.name;
  }
}

function hashOf(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}
