import { isoDate } from '@plumbline/calendar';
import { Clock } from '@plumbline/event-log';
import { signedOffThrough, Timetable } from '@plumbline/governance';
import { Scheduler } from '@plumbline/worker';
import { Committee } from './committee';
import { observations, TestPlatform, tracker, until } from './harness';

it.each([
  ['2025-03-07T23:29:59Z', '2025-03-06'],
  ['2025-03-07T23:30:00Z', '2025-03-07'],
  ['2025-03-08T04:00:00Z', '2025-03-07'],
  // The clocks went forward on the ninth.
  ['2025-03-10T22:29:00Z', '2025-03-09'],
  ['2025-03-10T22:30:00Z', '2025-03-10'],
])('at %s, has signed off 18:30 in New York up to %s', (now, date) => {
  const signOff = { at: '18:30', zone: 'America/New_York', time: '2025-03-06T12:00:00Z' };
  expect(isoDate(signedOffThrough(signOff, new Date(now)))).toBe(date);
  expect(signedOffThrough(signOff, new Date('2025-03-06T23:00:00Z'))).toBe(-Infinity);
});

describe('a standing sign-off', () => {
  let api, operator;
  const lastDates = async () => (await api.list('indexes')).map(({ lastDate }) => lastDate);
  const signOff = (more = {}) =>
    operator.post('schedules', { at: '17:00', zone: 'Europe/London', reason: 'End of day', ...more });
  const tick = (instant) => {
    jest.spyOn(api.platform.app.get(Clock), 'now').mockReturnValue(new Date(instant));
    return api.platform.app
      .get(Scheduler)
      .publishDue()
      .finally(() => jest.restoreAllMocks());
  };
  const overdue = async (instant) => (await api.platform.app.get(Timetable).overdue(new Date(instant))).sort();
  // Far enough ahead that only the test's clock has reached these days.
  const from = { baseDate: '2099-06-01' };
  beforeEach(async () => {
    api = await TestPlatform.start({ role: 'api' });
    operator = await api.user('evening-operator', ['operator']);
    await api.load({
      ...observations('2099-06-01,P,50', '2099-06-02,P,51', '2099-06-03,P,52', '2099-06-01,Q,10'),
      'a.json': tracker('A', 'P', from),
      'b.json': tracker('B', 'Q', from),
      'c.json': tracker('C', 'A', from),
    });
  });
  afterEach(() => api.stop());

  it("publishes each day at its time, in its operator's name, and a late price when it comes", async () => {
    const { position } = await signOff();
    await tick('2099-06-01T15:59:00Z');
    expect(await lastDates()).toEqual([undefined, undefined, undefined]);
    await tick('2099-06-02T16:00:00Z');
    expect(await lastDates()).toEqual(['2099-06-02', '2099-06-01', '2099-06-02']);
    expect(await overdue('2099-06-02T16:01:00Z')).toEqual(['B']);
    await api.import(observations('2099-06-02,Q,11'));
    await tick('2099-06-02T16:02:00Z');
    expect(await overdue('2099-06-02T16:03:00Z')).toEqual([]);
    expect(await api.list('events', { type: 'LevelsPublished' })).toMatchObject(
      Array(4).fill({ actor: 'evening-operator', command: 'scheduled-publish', causedBy: position }),
    );
  });

  it("does not pass over the committee's delay, which is not overdue", async () => {
    await (await Committee.of(api)).enact('A', { kind: 'delay', date: '2099-06-02', until: '2099-06-05' });
    await signOff({ indexes: ['A'] });
    await tick('2099-06-03T16:00:00Z');
    expect(await lastDates()).toEqual(['2099-06-01', undefined, undefined]);
    expect([await overdue('2099-06-04T12:00:00Z'), await overdue('2099-06-05T12:00:00Z')]).toEqual([[], ['A']]);
  });

  it('lapses with its operator, which shows as overdue, until it is ended', async () => {
    const { id, position } = await signOff({ indexes: ['A'] });
    await api.post('users/evening-operator/revocation');
    await tick('2099-06-02T16:00:00Z');
    expect(await overdue('2099-06-02T16:00:00Z')).toEqual(['A']);
    expect(await api.list('schedules')).toMatchObject([{ status: 'lapsed' }]);
    expect(await api.list('schedules', { knownAt: position })).toMatchObject([{ status: 'standing' }]);
    expect(await api.post(`schedules/${id}/ending`, { reason: 'Left' })).toMatchObject({ status: 'ended' });
    expect(await overdue('2099-06-02T16:00:00Z')).toEqual([]);
    await api.expectRefusal(() => api.post(`schedules/${id}/ending`, { reason: 'Again' }), '409');
  });

  it('is carried out once by workers that are left to themselves', async () => {
    await api.load({ ...observations('2024-09-12,R,1', '2024-09-13,R,2'), 'd.json': tracker('D', 'R') });
    const workers = [await api.beside({ role: 'worker' }), await api.beside({ role: 'worker' })];
    await signOff({ indexes: ['D'], at: '00:00', zone: 'UTC' });
    await until(async () => (await api.levels()).length > 0);
    await Promise.all(workers.map((worker) => worker.stop()));
    expect(await api.levels()).toEqual(['D 2024-09-12 100.00', 'D 2024-09-13 200.00']);
    expect((await api.request('GET', '/metrics')).body).toContain('\nplumbline_overdue_publications 1\n');
  });

  it.each([
    [{ zone: 'Mars/Olympus' }, '400 "Mars/Olympus" is not a time zone'],
    [{ at: '24:00' }, '400 at must be a time'],
    [{ indexes: ['Z'] }, '404 no index called "Z"'],
  ])('is refused with %j', (more, message) => api.expectRefusal(() => signOff(more), message));
});
