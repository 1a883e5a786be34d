import { Injectable } from '@nestjs/common';
import type { User } from '@plumbline/access';
import { Database, EventStore, Locks, type Origin, type UncommittedEvent } from '@plumbline/event-log';
import { sha256 } from '@plumbline/extracts';
import { Refusal } from '@plumbline/refusal';
import { ExtractDownloaded, ExtractIssued, type Issuance } from './events';

const STREAM = 'extracts';
const PART_BYTES = 8 * 1024 * 1024;

export interface IssuedExtract extends Issuance {
  readonly issuedBy: string;
  readonly time: string;
  readonly position: number;
  readonly downloads: number;
}

@Injectable()
export class IssuedExtracts {
  constructor(
    private readonly store: EventStore,
    private readonly database: Database,
    private readonly locks: Locks,
  ) {}

  /** Auditors and oversight see all, and a regulator its own. */
  async visibleTo({ name, roles }: User, knownAt?: number): Promise<IssuedExtract[]> {
    const events = await this.store.wholeStream(STREAM, knownAt);
    const downloads = ExtractDownloaded.among(events);
    return ExtractIssued.among(events)
      .filter(({ data }) => data.regulator === name || roles.includes('auditor') || roles.includes('oversight'))
      .map(({ data, actor, time, position }) => ({
        ...data,
        issuedBy: actor,
        time,
        position,
        downloads: downloads.filter((each) => each.data.id === data.id).length,
      }));
  }

  /** What an earlier try of a command issued, before its process died. */
  async issuedBy({ cause }: Origin): Promise<Issuance | undefined> {
    return ExtractIssued.among(await this.store.wholeStream(STREAM)).find((event) => event.cause.id === cause.id)?.data;
  }

  record(event: UncommittedEvent, origin: Origin): Promise<number> {
    return this.locks.holding(STREAM, async () =>
      this.store.append(STREAM, (await this.store.wholeStream(STREAM)).length, [event], origin),
    );
  }

  async keep(content: Buffer): Promise<string> {
    const hash = sha256(content);
    for (let part = 0; part * PART_BYTES < content.length; part++) {
      const piece = content.subarray(part * PART_BYTES, (part + 1) * PART_BYTES);
      await this.database.query('insert into plumbline.extract_files values ($1, $2, $3) on conflict do nothing', [
        hash,
        part,
        piece,
      ]);
    }
    return hash;
  }

  async contentOf({ id, sha256: hash }: Issuance): Promise<Buffer> {
    const parts = await this.database.query<{ content: Buffer }>(
      'select content from plumbline.extract_files where sha256 = $1 order by part',
      [hash],
    );
    const content = Buffer.concat(parts.map((part) => part.content));
    if (sha256(content) !== hash)
      throw new Refusal('conflict', `the stored file of ${id} is lost or altered; it must be issued again`);
    return content;
  }
}
