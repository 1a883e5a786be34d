import type { LoggedEvent, UncommittedEvent } from '@plumbline/event-log/plain';
import type { RefusalKind } from '@plumbline/refusal';

type Earlier = UncommittedEvent & Partial<LoggedEvent>;

/** An earlier event that a named person caused. Any other is the owner's. */
export const by = (actor: string, event: UncommittedEvent): Earlier => ({ ...event, actor });

/** Events as a new log would hold them: at positions 1, 2, 3…, each from a command of its own. */
export function logged(events: readonly Earlier[]): LoggedEvent[] {
  return events.map((event, at) => ({
    position: at + 1,
    stream: 'test',
    streamVersion: at + 1,
    time: '2024-09-18T12:00:00.000Z',
    actor: 'owner',
    cause: { command: 'test', id: `command-${at + 1}` },
    ...event,
  }));
}

/** Makes the `given` of one aggregate, from the function that folds its events into its state. */
export function specFor<State>(fold: (events: LoggedEvent[]) => State) {
  return (...earlier: Earlier[]) => {
    const state = fold(logged(earlier));
    return {
      state,
      when: (decide: (state: State) => UncommittedEvent | UncommittedEvent[]) => ({
        thenEvents: (...expected: UncommittedEvent[]) => expect([decide(state)].flat()).toEqual(expected),
        thenRefused: (kind: RefusalKind, message: string) =>
          expect(() => decide(state)).toThrow(refusal(kind, message)),
      }),
    };
  };
}

/** Matches a refusal of that kind whose message holds those words. */
export function refusal(kind: RefusalKind, message: string) {
  return expect.objectContaining({ name: 'Refusal', kind, message: expect.stringContaining(message) });
}
