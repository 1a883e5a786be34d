import { afterFailure, afterSending, emptyOutbox, nextMessage, withNotices } from './outbox';

const at = (seconds) => new Date(seconds * 1000);
const votes = (...keys) => keys.map((key) => ({ topic: 'votes', key }));
const announced = (position) => ({ topic: 'announcements', key: `A${position}`, position });
const message = (...keys) => ({ id: 'msg_1', time: '', topic: 'votes', keys });
const seen = (outbox, notices, seconds = 0, lastAnnounced = 0) =>
  withNotices(outbox, notices, lastAnnounced, at(seconds));
const due = (outbox, notices, seconds) =>
  nextMessage(seen(outbox, notices, seconds), notices, at(seconds), 60_000)?.keys;

it('gathers a topic into one message, once it has been quiet for a minute', () => {
  const outbox = seen(seen(emptyOutbox(0), votes('a')), votes('a', 'b'), 30);
  expect(due(outbox, votes('a', 'b'), 89)).toBeUndefined();
  expect(due(outbox, votes('a', 'b'), 90)).toEqual(['a', 'b']);
});

it('waits no more than five minutes, however many more come', () => {
  const outbox = seen(emptyOutbox(0), votes('a'));
  expect(due(outbox, votes('a', 'b'), 299)).toBeUndefined();
  expect(due(outbox, votes('a', 'b'), 300)).toEqual(['a', 'b']);
});

it('tells of a thing once, and again only if it goes and comes back', () => {
  const told = afterSending(seen(emptyOutbox(0), votes('a')), message('a'));
  expect(due(seen(told, votes('a')), votes('a'), 1000)).toBeUndefined();
  expect(due(seen(seen(told, []), votes('a')), votes('a'), 1000)).toEqual(['a']);
});

it('takes what has been dealt with out of an unsent message, and adds nothing to it', () => {
  const outbox = { ...seen(emptyOutbox(0), votes('a', 'b')), message: message('a', 'b') };
  expect(seen(outbox, votes('b', 'c')).message).toEqual(message('b'));
  expect(seen(outbox, votes('c')).message).toBeUndefined();
});

it('doubles the wait after each failure, up to 15 minutes', () => {
  let outbox = { ...emptyOutbox(0), message: message('a') };
  const waits = Array.from({ length: 7 }, () => {
    outbox = afterFailure(outbox, outbox.message, 'down', at(0));
    return outbox.message.failure.retryAt / 1000;
  });
  expect(waits).toEqual([30, 60, 120, 240, 480, 900, 900]);
});

it('sends no announcement from before the recipient was added, or was entitled', () => {
  const notices = [announced(10), announced(11)];
  expect(due(seen(emptyOutbox(10), notices, 0, 11), notices, 60)).toEqual(['A11']);
  const unentitled = seen(emptyOutbox(10), [], 0, 11);
  expect(due(seen(unentitled, notices, 0, 11), notices, 60)).toBeUndefined();
});

it('sends every announcement, 50 to a message', () => {
  const notices = Array.from({ length: 51 }, (_, offset) => announced(offset + 1));
  const outbox = seen(emptyOutbox(0), notices, 0, 51);
  const first = due(outbox, notices, 60);
  expect(first).toHaveLength(50);
  expect(due(seen(afterSending(outbox, message(...first)), notices, 60, 51), notices, 60)).toEqual(['A51']);
});
