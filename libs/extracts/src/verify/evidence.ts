import { UserAdded, UserChanged, UserRevoked } from '@plumbline/access/plain';
import { SERIES_KINDS } from '@plumbline/books';
import { EventReader, type LoggedEvent } from '@plumbline/event-log/plain';
import { GOVERNANCE_EVENTS } from '@plumbline/governance/plain';
import { INDEX_EVENTS, LevelsPublished, LevelsRestated, LevelsStaged, streamOf } from '@plumbline/indexes/plain';
import { FileImported, ImportCommitted, MARKET_DATA_EVENTS, MARKET_DATA_STREAM } from '@plumbline/market-data/plain';
import { counted, messageOf } from '@plumbline/refusal';
import {
  type ChainLink,
  type Checkpoint,
  Discrepancy,
  type Findings,
  keyChainOf,
  KEYS_STREAM,
  leafHash,
  parseCheckpoint,
  provesConsistency,
  provesInclusion,
  SigningKeyAdded,
  type TreeHead,
  VerifierKey,
} from '@plumbline/seals';
import { warningsOf } from '../evidence/format-1-warnings';
import { checkNothingWithheld, commitmentsIn, provenParts } from '../evidence/imports';
import { checkLengths, wholeStreamsOf } from '../evidence/lengths';
import { consistencySchema, EVIDENCE_FILES as FILES, inclusionSchema, parseLines } from '../evidence/lines';
import { Scope } from '../evidence/scope';
import { provenStates } from '../evidence/states';
import { issuesFor, type Period } from '../recalculate/figures';
import { History, type Streams } from '../recalculate/history';
import { Ledger } from '../recalculate/ledger';
import { linesOf } from '../table';

/** Every type of event that an extract can hold. It decodes through the same upcasters as the platform. */
export const EXTRACT_READER = new EventReader([
  ...MARKET_DATA_EVENTS,
  ...INDEX_EVENTS,
  ...GOVERNANCE_EVENTS,
  UserAdded,
  UserChanged,
  UserRevoked,
  SigningKeyAdded,
]);

/** What an extract's manifest says that it is. */
export interface Claim extends Period {
  readonly format: number;
  readonly index: string;
  readonly signer: string;
  readonly streams: Readonly<Record<string, number>>;
}

export interface Proved extends Findings {
  readonly ledger: Ledger;
  readonly head: Checkpoint;
  readonly chain: readonly ChainLink[];
}

type Contents = (name: string) => Buffer;

/** Proves an extract's events, inputs and opening states, and that none is missing. `kept` is a checkpoint from elsewhere. */
export function proveEvidence(files: (name: string) => Buffer | undefined, claim: Claim, kept?: string): Proved {
  const contentOf: Contents = (name) => {
    const content = files(name);
    if (!content) throw new Discrepancy(`${name} is missing from the manifest`);
    return content;
  };
  const note = contentOf(FILES.checkpoint).toString();
  const head = parseCheckpoint(note, FILES.checkpoint);
  if (!VerifierKey.parse(claim.signer).hasSigned(note))
    throw new Discrepancy(`${FILES.checkpoint} is not signed by the manifest's signer`);
  const streams = provenEvents(contentOf(FILES.events), contentOf(FILES.proofs), head);
  const chain = keyChainOf(streams.get(KEYS_STREAM) ?? []);
  const earlier = kept === undefined ? undefined : consistentWith(kept, head, chain, contentOf(FILES.consistency));

  const prove = claim.format === 1 ? proveFormat1 : proveFormat2;
  const { ledger, passed, warnings } = prove(streams, claim, { head, earlier }, contentOf);
  if (earlier)
    passed.push(`The log is the one of the checkpoint given, at position ${earlier.size}, with nothing changed.`);
  return { ledger, head, chain, passed, warnings };
}

interface Checkpoints {
  readonly head: Checkpoint;
  readonly earlier?: Checkpoint;
}

function proveFormat1(streams: Streams, claim: Claim, { head, earlier }: Checkpoints): Findings & { ledger: Ledger } {
  const events = [...streams.values()].flat();
  const publications = [...LevelsPublished.among(events), ...LevelsStaged.among(events)];
  const isLater =
    [head.streams, earlier?.streams, ImportCommitted.among(events)[0]].some((each) => each !== undefined) ||
    publications.some(({ data }) => data.state !== undefined) ||
    FileImported.among(events).some(({ data }) => data.salt !== undefined);
  if (isLater)
    throw new Discrepancy(
      'the extract claims format 1, which proves less, but its log had format 2 when it was sealed',
    );
  checkNoGaps(streams, claim);
  return {
    ledger: new Ledger(claim.index, streams),
    passed: [`Its ${counted(events.length, 'event')} are proved to be in the log as sealed at position ${head.size}.`],
    warnings: [
      'The extract has format 1, so it is not proved to be complete. Its signer could have left out a whole stream, such as the complaints or an import, or the last events of one, such as a restatement.',
    ],
  };
}

function proveFormat2(
  streams: Streams,
  claim: Claim,
  { head, earlier }: Checkpoints,
  contentOf: Contents,
): Findings & { ledger: Ledger } {
  const { index } = claim;
  checkNoGaps(streams, claim);
  if (!head.streams)
    throw new Discrepancy(`${FILES.checkpoint} lacks the lengths of the streams, which format 2 needs`);
  const lengths = contentOf(FILES.streams);
  const files = checkLengths(index, streams, lengths, { ...head, streams: head.streams }, FILES.checkpoint);
  if (earlier?.streams)
    checkLengths(index, streams, lengths, { ...earlier, streams: earlier.streams }, 'the checkpoint given');

  const commitments = commitmentsIn(streams);
  const whole = FileImported.among(streams.get(MARKET_DATA_STREAM) ?? []).find(({ position }) =>
    commitments.has(position),
  );
  if (whole) throw new Discrepancy(`event ${whole.position} is an import that format 2 shows only in parts`);
  const shown = provenParts(commitments, contentOf(FILES.imports), contentOf(FILES.parts));
  const openings = provenStates(new History(index, streams), claim, contentOf(FILES.states));
  const ledger = new Ledger(index, streams, shown, openings);
  const scope = new Scope(ledger, issuesFor(ledger, claim));
  for (const kind of SERIES_KINDS)
    for (const name of scope.names[kind]) scope.lookBack(kind, name, ledger.facts.versions(kind, name));
  checkNothingWithheld(commitments, shown, scope);
  ledger.warnings.push(...warningsOf(ledger, scope, claim, files - commitments.size));

  const events = [...streams.values()].flat().length;
  const unbound =
    'The checkpoint given has format 1, with no lengths of streams. That no event is missing rests on the signature of the extract alone.';
  return {
    ledger,
    passed: [
      `Its ${counted(events, 'event')} are proved to be in the log as sealed at position ${head.size}, with none missing.`,
      ...(shown.length > 0 ? [`Its inputs from ${counted(shown.length, 'file')} are proved to be as imported.`] : []),
    ],
    warnings: [...ledger.warnings, ...(earlier && !earlier.streams ? [unbound] : [])],
  };
}

function consistentWith(note: string, head: Checkpoint, chain: readonly ChainLink[], proofs: Buffer): Checkpoint {
  const kept = parseCheckpoint(note, 'the checkpoint given');
  if (!chain.some(({ key }) => key.hasSigned(note)))
    throw new Discrepancy("the checkpoint given is not signed by any key of the extract's log");
  const proof =
    kept.size === head.size
      ? []
      : [...parseLines(FILES.consistency, proofs, consistencySchema)].find(({ size }) => size === kept.size)?.proof;
  if (!proof) {
    throw new Discrepancy(
      `the extract, sealed at position ${head.size}, holds no proof for a checkpoint at position ${kept.size}; check that one on the platform`,
    );
  }
  if (!provesConsistency(kept, head, proof))
    throw new Discrepancy(`the log's first ${kept.size} events are not those of the checkpoint given`);
  return kept;
}

/** The events of an extract by stream, each proved to stand at its position under the checkpoint. */
export function provenEvents(events: Buffer, proofs: Buffer, head: TreeHead): Streams {
  const inclusions = [...parseLines(FILES.proofs, proofs, inclusionSchema)];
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

/** Each event is numbered within its stream, under the seal, so a gap shows whoever signed the manifest. */
function checkNoGaps(streams: Streams, manifest: Claim): void {
  const whole = [...wholeStreamsOf(manifest.index), ...(manifest.format === 1 ? [MARKET_DATA_STREAM] : [])];
  const expected = new Map([...whole.map((name) => [name, 0] as const), ...Object.entries(manifest.streams)]);
  for (const { data } of FileImported.among(streams.get(MARKET_DATA_STREAM) ?? [])) {
    const { stream, chunks } = data.staged;
    if (manifest.format > 1 || streams.has(stream) || expected.has(stream)) expected.set(stream, chunks);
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
