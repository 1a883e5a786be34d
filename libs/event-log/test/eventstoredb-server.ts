import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { promisify } from 'node:util';
import { ServerFeaturesService } from '@eventstore/db-client/generated/serverfeatures_grpc_pb';
import { SupportedMethod, SupportedMethods } from '@eventstore/db-client/generated/serverfeatures_pb';
import {
  MaximumAppendSizeExceeded,
  StreamIdentifier,
  UUID,
  WrongExpectedVersion,
} from '@eventstore/db-client/generated/shared_pb';
import { Status } from '@eventstore/db-client/generated/status_pb';
import { StreamsService } from '@eventstore/db-client/generated/streams_grpc_pb';
import { AppendResp, BatchAppendResp, ReadResp } from '@eventstore/db-client/generated/streams_pb';
import { Metadata, Server, ServerCredentials, status } from '@grpc/grpc-js';
import { Any } from 'google-protobuf/google/protobuf/any_pb';

const identifierOf = (stream) => new StreamIdentifier().setStreamName(Buffer.from(stream));
const nameOf = (identifier) => Buffer.from(identifier.getStreamName_asU8()).toString();

/**
 * A stand-in for EventStoreDB, which speaks its gRPC services and keeps its rules: the size of an append, expected
 * revisions, idempotence by event id, positions that are byte offsets, and system events in $all. It has no TLS, no
 * users and no cluster.
 */
export class EventStoreDbServer {
  url: string;
  maxAppendSize = 1024 * 1024;
  all = [];
  readonly calls = { append: 0, batchAppend: 0, read: 0 };
  /** Asked at 'before-append', 'after-append' and 'read'. It may answer 'drop' or 'silence'. */
  fault: (moment: string) => string | undefined = () => undefined;
  private readonly streams = new Map();
  private readonly sockets = new Set<import('node:net').Socket>();
  private readonly grpc = new Server();
  private proxy;
  private offset = 0;

  static async start({ hasBatchAppend = true } = {}) {
    const server = new EventStoreDbServer();
    await server.listen(hasBatchAppend);
    server.addSystemEvents(3);
    return server;
  }

  addSystemEvents(count) {
    for (let n = 0; n < count; n++) {
      const data = Buffer.from('{"$maxAge":864000}');
      this.store('$$$stats', { id: randomUUID(), type: '$metadata', contentType: 'application/json', data });
    }
  }

  /** As a deletion and a scavenge would. */
  forget(stream) {
    this.streams.delete(stream);
    this.all = this.all.filter((record) => record.stream !== stream);
  }

  dropConnections() {
    for (const socket of this.sockets) socket.destroy();
  }

  stop() {
    this.proxy.close();
    this.dropConnections();
    this.grpc.forceShutdown();
  }

  private async listen(hasBatchAppend) {
    const batch = new SupportedMethod()
      .setServiceName('event_store.client.streams.streams')
      .setMethodName('batchappend');
    this.grpc.addService(ServerFeaturesService, {
      getSupportedMethods: (_, answer) =>
        answer(null, new SupportedMethods().setMethodsList(hasBatchAppend ? [batch] : [])),
    });
    this.grpc.addService(StreamsService, {
      read: (call) => this.read(call),
      append: (call, answer) => this.append(call, answer),
      batchAppend: (call) => this.batchAppend(call),
    });
    const port = await promisify(this.grpc.bindAsync.bind(this.grpc))(
      '127.0.0.1:0',
      ServerCredentials.createInsecure(),
    );
    // Clients come through a plain relay, so that a connection can be cut as a network would cut it.
    this.proxy = createServer({ noDelay: true }, (client) => {
      const server = connect({ port, host: '127.0.0.1', noDelay: true });
      for (const [from, to] of [
        [client, server],
        [server, client],
      ]) {
        this.sockets.add(from);
        from.on('error', () => undefined).on('close', () => (this.sockets.delete(from), to.destroy()));
        from.pipe(to);
      }
    }).listen(0, '127.0.0.1');
    await once(this.proxy, 'listening');
    this.url = `esdb://127.0.0.1:${this.proxy.address().port}?tls=false`;
  }

  private fails(moment) {
    const fault = this.fault(moment);
    if (fault === 'drop') this.dropConnections();
    return fault !== undefined;
  }

  private store(stream, event) {
    if (!this.streams.has(stream)) this.streams.set(stream, []);
    const record = { ...event, stream, revision: this.streams.get(stream).length, offset: this.offset };
    this.offset += 100 + event.data.length;
    this.streams.get(stream).push(record);
    this.all.push(record);
  }

  /** `expected` counts the stream's events. Returns the last record, 'conflict', 'too-large', or nothing on a fault. */
  private write(stream, expected, messages) {
    const events = messages.map((message) => ({
      id: message.getId().getString(),
      type: message.getMetadataMap().get('type'),
      contentType: message.getMetadataMap().get('content-type'),
      data: Buffer.from(message.getData_asU8()),
    }));
    if (events.reduce((size, { data, type }) => size + data.length + 2 * type.length, 0) > this.maxAppendSize)
      return 'too-large';
    if (this.fails('before-append')) return undefined;
    const held = this.streams.get(stream) ?? [];
    if (held.length === expected) {
      for (const event of events) this.store(stream, event);
      this.addSystemEvents(this.all.length % 3);
    } else if (!events.every(({ id }, at) => held[expected + at]?.id === id)) return 'conflict';
    return this.fails('after-append') ? undefined : this.streams.get(stream)[expected + events.length - 1];
  }

  private append(call, answer) {
    this.calls.append++;
    const requests = [];
    call.on('data', (request) => requests.push(request)).on('error', () => undefined);
    call.on('end', () => {
      if (call.cancelled) return;
      const options = requests.shift().getOptions();
      if (!options.hasNoStream() && !options.hasRevision()) return answer(new Error('Name a revision'));
      const outcome = this.write(
        nameOf(options.getStreamIdentifier()),
        options.hasNoStream() ? 0 : Number(options.getRevision()) + 1,
        requests.map((request) => request.getProposedMessage()),
      );
      if (outcome === 'too-large') {
        const metadata = new Metadata();
        metadata.set('exception', 'maximum-append-size-exceeded');
        metadata.set('maximum-append-size', String(this.maxAppendSize));
        answer({ code: status.INVALID_ARGUMENT, details: 'Too large', metadata });
      } else if (outcome === 'conflict') {
        answer(null, new AppendResp().setWrongExpectedVersion(new AppendResp.WrongExpectedVersion()));
      } else if (outcome) {
        answer(
          null,
          new AppendResp().setSuccess(new AppendResp.Success().setCurrentRevision(String(outcome.revision))),
        );
      }
    });
  }

  private batchAppend(call) {
    const pending = new Map();
    call.on('error', () => undefined).on('end', () => call.end());
    call.on('data', (request) => {
      const key = request.getCorrelationId().getString();
      const { options, earlier } = pending.get(key) ?? { options: request.getOptions(), earlier: [] };
      const messages = [...earlier, ...request.getProposedMessagesList()];
      if (!request.getIsFinal()) return void pending.set(key, { options, earlier: messages });
      pending.delete(key);
      this.calls.batchAppend++;
      if (!options.hasNoStream() && !options.hasStreamPosition()) return call.destroy(new Error('Name a revision'));
      const expected = options.hasNoStream() ? 0 : Number(options.getStreamPosition()) + 1;
      const outcome = this.write(nameOf(options.getStreamIdentifier()), expected, messages);
      if (!outcome) return;
      const response = new BatchAppendResp()
        .setCorrelationId(request.getCorrelationId())
        .setStreamIdentifier(options.getStreamIdentifier());
      if (outcome === 'conflict') response.setError(failure('WrongExpectedVersion', new WrongExpectedVersion()));
      else if (outcome === 'too-large')
        response.setError(
          failure('MaximumAppendSizeExceeded', new MaximumAppendSizeExceeded().setMaxappendsize(this.maxAppendSize)),
        );
      else response.setSuccess(new BatchAppendResp.Success().setCurrentRevision(String(outcome.revision)));
      call.write(response);
    });
  }

  private read(call) {
    this.calls.read++;
    call.on('error', () => undefined);
    const options = call.request.getOptions();
    let records;
    if (options.hasAll()) {
      const from = Number(options.getAll().getPosition()?.getPreparePosition() ?? 0);
      records = this.all.slice(this.all.findLastIndex(({ offset }) => offset < from) + 1);
    } else {
      const identifier = options.getStream().getStreamIdentifier();
      records = this.streams.get(nameOf(identifier))?.slice(Number(options.getStream().getRevision()));
      if (!records)
        call.write(new ReadResp().setStreamNotFound(new ReadResp.StreamNotFound().setStreamIdentifier(identifier)));
    }
    const page = records?.slice(0, Number(options.getCount())) ?? [];
    const half = page.length >> 1;
    for (const record of page.slice(0, half)) call.write(responseOf(record));
    if (this.fails('read')) return;
    for (const record of page.slice(half)) call.write(responseOf(record));
    call.end();
  }
}

function failure(type, message) {
  const details = new Any();
  details.pack(message.serializeBinary(), `event_store.client.${type}`);
  return new Status().setDetails(details);
}

function responseOf({ id, type, contentType, data, stream, revision, offset }) {
  const event = new ReadResp.ReadEvent.RecordedEvent()
    .setId(new UUID().setString(id))
    .setStreamIdentifier(identifierOf(stream))
    .setStreamRevision(String(revision))
    .setCommitPosition(String(offset))
    .setPreparePosition(String(offset))
    .setData(data);
  event.getMetadataMap().set('type', type).set('content-type', contentType).set('created', '0');
  return new ReadResp().setEvent(new ReadResp.ReadEvent().setEvent(event));
}

/** An empty log: under a prefix of its own on the server at EVENTSTOREDB_URL, or else on a stand-in. */
export async function emptyEventStoreDb(options = {}) {
  const prefix = `test_${randomUUID().slice(0, 8)}`;
  if (process.env.EVENTSTOREDB_URL)
    return {
      settings: { url: process.env.EVENTSTOREDB_URL, prefix },
      dropConnections: () => undefined,
      stop: () => undefined,
    };
  const server = await EventStoreDbServer.start(options);
  return {
    settings: { url: server.url, prefix },
    dropConnections: () => server.dropConnections(),
    stop: () => server.stop(),
  };
}
