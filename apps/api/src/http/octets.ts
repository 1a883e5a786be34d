import { Refusal } from '@plumbline/refusal';
import type { FastifyInstance, FastifyRequest } from 'fastify';

export const OCTETS = 'application/octet-stream';

/** The body is left unread, so that nothing of it is held before its sender has been admitted. */
export function acceptOctets(fastify: FastifyInstance): void {
  fastify.addContentTypeParser(OCTETS, (_request, _body, done) => done(null));
}

/** One file that is the whole body of a request. */
export async function octetsOf({ headers, raw }: FastifyRequest, file: string, mostBytes: number): Promise<Buffer> {
  if (headers['content-type'] !== OCTETS) throw new Refusal('invalid', `send the file itself, as ${OCTETS}`);
  const tooLarge = new Refusal('too-large', `it may hold at most ${mostBytes / 1024 / 1024} MiB`, { file });
  if (Number(headers['content-length']) > mostBytes) throw tooLarge;
  const pieces: Buffer[] = [];
  let bytes = 0;
  for await (const piece of raw.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    bytes += piece.length;
    if (bytes > mostBytes) throw tooLarge;
    pieces.push(piece);
  }
  if (bytes === 0) throw new Refusal('invalid', 'it is empty', { file });
  return Buffer.concat(pieces);
}
