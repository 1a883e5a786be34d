import { createHash } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Busboy } from '@fastify/busboy';
import { applyDecorators } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import { fileTooLarge, LIMITS, type Source } from '@plumbline/books';
import { codeOf, counted, listed, messageOf, quoted, Refusal } from '@plumbline/refusal';
import type { FastifyInstance, FastifyRequest } from 'fastify';

export interface Upload extends Source {
  readonly field: string;
  readonly sha256: string;
}

export function ApiUploads(fields: Readonly<Record<string, string>>): MethodDecorator {
  const files = { type: 'array', items: { type: 'string', format: 'binary' } };
  const properties = Object.fromEntries(
    Object.entries(fields).map(([field, description]) => [field, { ...files, description }]),
  );
  return applyDecorators(ApiConsumes('multipart/form-data'), ApiBody({ schema: { type: 'object', properties } }));
}

/** The body is left unread until a handler asks for it, which is after the token has been checked. */
export function acceptUploads(fastify: FastifyInstance): void {
  fastify.addContentTypeParser('multipart/form-data', (_request, _body, done) => done(null));
}

export function isUpload(request: FastifyRequest): boolean {
  return /^multipart\/form-data/i.test(request.headers['content-type'] ?? '');
}

/** Streams a request's files to a private folder, which is gone again when `use` ends. */
export async function withUploads<Answer>(
  request: FastifyRequest,
  fields: readonly string[],
  use: (uploads: readonly Upload[]) => Promise<Answer>,
): Promise<Answer> {
  if (!isUpload(request)) throw new Refusal('invalid', howToSend(fields));
  const folder = await mkdtemp(join(tmpdir(), 'plumbline-upload-'));
  try {
    const uploads = await receive(request.raw, fields, folder).catch((error: unknown) => {
      // The rest is read and dropped, or a client that is still sending would never see the answer.
      request.raw.unpipe().resume();
      if (error instanceof Refusal || codeOf(error) === 'ENOSPC') throw error;
      throw new Refusal('invalid', `the upload is damaged or incomplete: ${messageOf(error)}`);
    });
    if (uploads.length === 0) throw new Refusal('invalid', `the request holds no file; ${howToSend(fields)}`);
    return await use(uploads);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** What makes two uploads the same request. */
export function identityOf(uploads: readonly Upload[]): string[][] {
  return uploads.map(({ field, name, sha256 }) => [field, name, sha256]);
}

async function receive(request: IncomingMessage, fields: readonly string[], folder: string): Promise<Upload[]> {
  const parser = new Busboy({
    headers: { 'content-type': request.headers['content-type'] ?? '' },
    preservePath: true,
    limits: { fileSize: LIMITS.fileBytes, files: LIMITS.filesPerImport, fieldSize: 1 },
  });
  const writes: Promise<Upload>[] = [];
  const abandon = new AbortController();
  setMaxListeners(0, abandon.signal);
  try {
    await new Promise<void>((resolve, reject) => {
      const unexpected = (field: string): void =>
        reject(new Refusal('invalid', `the part ${quoted(field)} is not expected; ${howToSend(fields)}`));
      parser.on('file', (field, file, filename) => {
        const name = (filename || 'upload').replace(/\p{Cc}/gu, '?').slice(-400);
        if (!fields.includes(field)) unexpected(field);
        file.on('limit', () => reject(fileTooLarge(name)));
        const write = save(file, { field, name, path: join(folder, String(writes.length)) }, abandon.signal);
        write.catch(reject);
        writes.push(write);
      });
      parser.on('filesLimit', () =>
        reject(new Refusal('too-large', `one request may hold at most ${counted(LIMITS.filesPerImport, 'file')}`)),
      );
      request.on('error', reject).pipe(
        parser
          .on('field', unexpected)
          .on('error', reject)
          .on('finish', () => resolve()),
      );
    });
    return await Promise.all(writes);
  } finally {
    abandon.abort();
  }
}

async function save(file: Readable, upload: Omit<Upload, 'sha256'>, signal: AbortSignal): Promise<Upload> {
  const hash = createHash('sha256');
  await pipeline(
    file.on('data', (bytes: Buffer) => hash.update(bytes)),
    createWriteStream(upload.path),
    { signal },
  );
  return { ...upload, sha256: hash.digest('hex') };
}

function howToSend(fields: readonly string[]): string {
  return `send files as multipart/form-data, in parts named ${listed(fields, 'or')}`;
}
