import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  Command,
  CommandHandler,
  type ICommandHandler,
  type IQueryHandler,
  Query,
  QueryBus,
  QueryHandler,
} from '@nestjs/cqrs';
import { Directory, type User } from '@plumbline/access';
import {
  Database,
  type Draft,
  EventStore,
  EventType,
  ForwardMigration,
  Locks,
  type Origin,
  type Page,
  type PageRequest,
  type Progress,
  ReadModels,
  sliceOf,
} from '@plumbline/event-log';
import { type Period, sha256 } from '@plumbline/extracts';
import { quoted, Refusal } from '@plumbline/refusal';
import { type Extract, MakeExtract } from './make-extract';

const STREAM = 'extracts';
const PART_BYTES = 8 * 1024 * 1024;

export interface Issuance extends Period {
  readonly id: string;
  readonly index: string;
  readonly regulator: string;
  /** The position that it is as known at. */
  readonly knownAt: number;
  readonly sha256: string;
}

export const ExtractIssued = new EventType<Issuance>({
  name: 'ExtractIssued',
  describe: ({ id, index, from, to, regulator }) => ({
    index,
    sentence: `Issued the extract ${id} of ${index}, ${from} to ${to}, to ${regulator}.`,
  }),
});

export const ExtractDownloaded = new EventType<Pick<Issuance, 'id' | 'index'>>({
  name: 'ExtractDownloaded',
  describe: ({ id, index }) => ({ index, sentence: `Downloaded the extract ${id}.` }),
});

/** The very bytes that were issued are kept, since a later release would word its report differently. */
export class CreateExtractFiles1797700000061 extends ForwardMigration {
  protected readonly sql: string = `
    create table plumbline.extract_files (sha256 text, part integer, content bytea not null, primary key (sha256, part));
  `;
}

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

  record(draft: Draft, origin: Origin): Promise<number> {
    return this.locks.holding(STREAM, async () =>
      this.store.append(STREAM, (await this.store.wholeStream(STREAM)).length, [draft], origin),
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

export class IssueExtract extends Command<Issuance> {
  constructor(
    readonly name: string,
    readonly period: Period,
    readonly regulator: string,
    readonly origin: Origin,
    readonly progress: Progress,
  ) {
    super();
  }
}

@CommandHandler(IssueExtract)
export class IssueExtractHandler implements ICommandHandler<IssueExtract> {
  constructor(
    private readonly queries: QueryBus,
    private readonly models: ReadModels,
    private readonly directory: Directory,
    private readonly issued: IssuedExtracts,
  ) {}

  async execute({ name, period, regulator, origin, progress }: IssueExtract): Promise<Issuance> {
    const earlier = await this.issued.issuedBy(origin);
    if (earlier) return earlier;
    if (!(await this.directory.active()).some((user) => user.name === regulator && user.roles.includes('regulator')))
      throw new Refusal(
        'not-found',
        `there is no regulator called ${quoted(regulator)}; \`plumbline users list\` lists the users`,
      );
    const knownAt = await this.models.catchUp();
    const { index, content } = await this.queries.execute(
      new MakeExtract(name, period, origin.actor, knownAt, progress),
    );
    // The id is no serial number, which would tell one regulator how many the others have had.
    const issuance = {
      id: `${index}-X${randomUUID().slice(0, 8)}`,
      index,
      ...period,
      regulator,
      knownAt,
      sha256: await this.issued.keep(content),
    };
    await this.issued.record(ExtractIssued.of(issuance), origin);
    return issuance;
  }
}

export class DownloadExtract extends Command<Extract> {
  constructor(
    readonly id: string,
    readonly user: User,
  ) {
    super();
  }
}

@CommandHandler(DownloadExtract)
export class DownloadExtractHandler implements ICommandHandler<DownloadExtract> {
  constructor(private readonly issued: IssuedExtracts) {}

  async execute({ id, user }: DownloadExtract): Promise<Extract> {
    const extract = (await this.issued.visibleTo(user)).find((each) => each.id === id);
    if (!extract)
      throw new Refusal('not-found', `there is no extract ${quoted(id)} for you; \`plumbline extracts\` lists yours`);
    const { index, position } = extract;
    const content = await this.issued.contentOf(extract);
    await this.issued.record(ExtractDownloaded.of({ id, index }), {
      actor: user.name,
      cause: { command: 'download', id: randomUUID(), position },
    });
    return { index, content };
  }
}

export class ListExtracts extends Query<Page<IssuedExtract>> {
  constructor(
    readonly user: User,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListExtracts)
export class ListExtractsHandler implements IQueryHandler<ListExtracts> {
  constructor(private readonly issued: IssuedExtracts) {}

  async execute({ user, page, knownAt }: ListExtracts): Promise<Page<IssuedExtract>> {
    return sliceOf(await this.issued.visibleTo(user, knownAt), page);
  }
}
