import { Timetable } from '@plumbline/governance';
import { Scheduler } from '@plumbline/worker';
import { TestClock } from '../../../libs/event-log/test/clock';
import { Committee } from './committee';
import { observations, TestPlatform, tracker, until } from './harness';

const MORNING = '2026-06-01T09:00:00Z';
const clock = new TestClock(MORNING);
let api: TestPlatform, operator: TestPlatform;

const lastDates = async () => (await api.list('indexes')).map(({ lastDate }) => lastDate);
const signOff = (more = {}) =>
  operator.post('schedules', { at: '17:00', zone: 'Europe/London', reason: 'End of day', ...more });
const tick = (instant) => {
  clock.set(instant);
  return api.platform.app.get(Scheduler).publishDue();
};
const overdue = async (instant) => (await api.platform.app.get(Timetable).overdue(new Date(instant))).sort();

async function start() {
  // Prices cannot be imported ahead of their day.
  clock.set('2026-06-03T17:00:00Z');
  api = await TestPlatform.start({ role: 'api', clock });
  operator = await api.user('evening-operator', ['operator']);
  const from = { baseDate: '2026-06-01' };
  await api.load({
    ...observations('2026-06-01,P,50', '2026-06-02,P,51', '2026-06-03,P,52', '2026-06-01,Q,10'),
    'a.json': tracker('A', 'P', from),
    'b.json': tracker('B', 'Q', from),
    'c.json': tracker('C', 'A', from),
  });
  clock.set(MORNING);
}

describe('a standing sign-off', () => {
  beforeEach(start);
  afterEach(() => api.stop());

  it("publishes each day at its time, in its operator's name, and a late price when it comes", async () => {
    const { position } = await signOff();
    await tick('2026-06-01T15:59:00Z');
    expect(await lastDates()).toEqual([undefined, undefined, undefined]);
    await tick('2026-06-02T16:00:00Z');
    expect(await lastDates()).toEqual(['2026-06-02', '2026-06-01', '2026-06-02']);
    expect(await overdue('2026-06-02T16:01:00Z')).toEqual(['B']);
    await api.import(observations('2026-06-02,Q,11'));
    await tick('2026-06-02T16:02:00Z');
    expect(await overdue('2026-06-02T16:03:00Z')).toEqual([]);
    expect(await api.list('events', { type: 'LevelsPublished' })).toMatchObject(
      Array(4).fill({ actor: 'evening-operator', command: 'scheduled-publish', causedBy: position }),
    );
  });

  it("does not pass over the committee's delay, which is not overdue", async () => {
    await (await Committee.of(api)).enact('A', { kind: 'delay', date: '2026-06-02', until: '2026-06-05' });
    await signOff({ indexes: ['A'] });
    await tick('2026-06-03T16:00:00Z');
    expect(await lastDates()).toEqual(['2026-06-01', undefined, undefined]);
    expect([await overdue('2026-06-04T12:00:00Z'), await overdue('2026-06-05T12:00:00Z')]).toEqual([[], ['A']]);
  });

  it('lapses with its operator, which shows as overdue, until it is ended', async () => {
    const { id, position } = await signOff({ indexes: ['A'] });
    await api.post('users/evening-operator/revocation');
    await tick('2026-06-02T16:00:00Z');
    expect(await overdue('2026-06-02T16:00:00Z')).toEqual(['A']);
    expect(await api.list('schedules')).toMatchObject([{ status: 'lapsed' }]);
    expect(await api.list('schedules', { knownAt: position })).toMatchObject([{ status: 'standing' }]);
    expect(await api.post(`schedules/${id}/ending`, { reason: 'Left' })).toMatchObject({ status: 'ended' });
    expect(await overdue('2026-06-02T16:00:00Z')).toEqual([]);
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
});

describe('a sign-off', () => {
  beforeAll(start);
  afterAll(() => api.stop());

  it.each([
    [{ zone: 'Mars/Olympus' }, '400 "Mars/Olympus" is not a time zone'],
    [{ at: '24:00' }, '400 at must be a time'],
    [{ indexes: ['Z'] }, '404 no index called "Z"'],
  ])('is refused with %j', (more, message) => api.expectRefusal(() => signOff(more), message));
});
