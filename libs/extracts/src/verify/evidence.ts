import { EventReader, type LoggedEvent } from '@plumbline/event-log/plain';
import { GOVERNANCE_EVENTS, registersOf } from '@plumbline/governance/plain';
import { INDEX_EVENTS, LevelsRestated, streamOf } from '@plumbline/indexes/plain';
import { FileImported, MARKET_DATA_EVENTS, MARKET_DATA_STREAM } from '@plumbline/market-data/plain';
import { messageOf, Refusal } from '@plumbline/refusal';
import { Discrepancy, KEYS_STREAM, leafHash, provesInclusion, SigningKeyAdded, type TreeHead } from '@plumbline/seals';
import { z } from 'zod';
import { FILES, type Manifest } from '../manifest';
import type { Streams } from '../recalculate/history';
import { linesOf } from '../table';

/** Every type of event that an extract can hold. It decodes through the same upcasters as the platform. */
export const EXTRACT_READER = new EventReader([
  ...MARKET_DATA_EVENTS,
  ...INDEX_EVENTS,
  ...GOVERNANCE_EVENTS,
  SigningKeyAdded,
]);

const hashes = z.array(z.base64().transform((text) => Buffer.from(text, 'base64'))).max(128);
export const inclusionSchema = z.object({ position: z.int().positive(), proof: hashes });
export const consistencySchema = z.object({ size: z.int().positive(), proof: hashes });

export function parseLines<Line>(file: string, content: Buffer, schema: z.ZodType<Line>): Line[] {
  return Array.from(linesOf(content), (line, at) => {
    try {
      return schema.parse(JSON.parse(line.toString()));
    } catch {
      throw new Refusal('invalid', 'this is not a proof', { file, line: at + 1 });
    }
  });
}

/** The events of an extract by stream, each proved to stand at its position under the checkpoint. */
export function provenEvents(events: Buffer, proofs: Buffer, head: TreeHead): Streams {
  const inclusions = parseLines(FILES.proofs, proofs, inclusionSchema);
  const streams = new Map<string, LoggedEvent[]>();
  let line = 0;
  for (const text of linesOf(events)) {
    const [before, inclusion] = [inclusions[line - 1]?.position ?? 0, inclusions[line++]];
    if (!inclusion) throw new Discrepancy(`${FILES.events}, line ${line}: this event has no proof`);
    const { position, proof } = inclusion;
    if (position <= before) throw new Discrepancy(`${FILES.proofs}, line ${line}: event ${position} is out of order`);
    if (!provesInclusion(leafHash(text), position - 1, head, proof))
      throw new Discrepancy(
        `event ${position} is missing or was altered: line ${line} of ${FILES.events} is not what was sealed there`,
      );
    const event = decoded(position, text.toString());
    const stream = streams.get(event.stream) ?? [];
    stream.push(event);
    streams.set(event.stream, stream);
  }
  const unmatched = inclusions[line];
  if (unmatched) throw new Discrepancy(`event ${unmatched.position} is missing from ${FILES.events}`);
  return streams;
}

function decoded(position: number, text: string): LoggedEvent {
  try {
    return EXTRACT_READER.decodeText(position, text);
  } catch (error) {
    throw new Discrepancy(messageOf(error));
  }
}

/** The streams that every extract of an index gives whole, besides those that their events name. */
export function wholeStreamsOf(index: string): string[] {
  return [streamOf(index), registersOf(index), MARKET_DATA_STREAM, KEYS_STREAM];
}

/** Each event is numbered within its stream, under the seal, so a gap shows whoever signed the manifest. */
export function checkComplete(streams: Streams, manifest: Manifest): void {
  const expected = new Map([
    ...wholeStreamsOf(manifest.index).map((name) => [name, 0] as const),
    ...Object.entries(manifest.streams),
  ]);
  for (const { data } of FileImported.among(streams.get(MARKET_DATA_STREAM) ?? [])) {
    const { stream, chunks } = data.staged;
    if (streams.has(stream) || expected.has(stream)) expected.set(stream, chunks);
  }
  for (const { data } of LevelsRestated.among(streams.get(streamOf(manifest.index)) ?? []))
    expected.set(data.staged.stream, data.staged.events);

  for (const [name, length] of expected) {
    const events = streams.get(name) ?? [];
    const gap = events.findIndex(({ streamVersion }, at) => streamVersion !== at + 1);
    if (gap < 0 && events.length >= length) continue;
    const missing = gap < 0 ? events.length : gap;
    const after = events[missing - 1];
    throw new Discrepancy(
      `an event is missing: number ${missing + 1} of the stream ${name}${after ? `, which came after event ${after.position}` : ''}`,
    );
  }
}
