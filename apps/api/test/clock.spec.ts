import { Scheduler } from '@plumbline/worker';
import { TestClock } from '../../../libs/event-log/test/clock';
import { Committee } from './committee';
import { observations, TestPlatform, tracker, until } from './harness';

// Every date here is long past, so whatever asked the machine for the time would find it due, closed or expired.

const MORNING = '2024-09-13T09:00:00.000Z';
const clock = new TestClock(MORNING);
let api: TestPlatform, committee: Committee;

// Each test has an index or a user of its own.
beforeAll(async () => {
  api = await TestPlatform.start({ clock });
  committee = await Committee.of(api);
  await api.load({
    ...observations('2024-09-12,A,100', '2024-09-13,A,101'),
    ...Object.fromEntries(['VOTE', 'CONSULT', 'DELAY', 'DAILY'].map((id) => [`${id}.json`, tracker(id, 'A')])),
  });
  await api.publish({ to: '2024-09-12' });
});
beforeEach(() => clock.set(MORNING));
afterAll(() => api.stop());

const lastDateOf = async (index) => (await api.get(`indexes/${index}`)).lastDate;

it('stamps each event', async () => {
  expect((await api.get('events/1')).time).toBe(MORNING);
  clock.set('2024-09-13T09:30:00.123Z');
  const [{ position }] = await api.import(observations('2024-09-12,B,1'));
  expect((await api.get(`events/${position}`)).time).toBe('2024-09-13T09:30:00.123Z');
});

it('sets when a vote is due, and says when it is overdue', async () => {
  const id = await committee.propose('VOTE', { kind: 'estimate', series: 'A', date: '2024-09-12', value: '99' });
  expect((await api.get(`proposals/${id}`)).dueBy).toBe('2024-09-15');
  clock.set('2024-09-15T23:59:59Z');
  expect((await api.get('indexes/VOTE')).overdue).toEqual([]);
  clock.set('2024-09-16T00:00:00Z');
  expect((await api.get('indexes/VOTE')).overdue).toEqual(['the vote on VOTE-1, due 2024-09-15']);
});

it('closes a consultation after thirty days', async () => {
  const definition = tracker('CONSULT', 'A', { decimals: 3 });
  const id = await committee.propose('CONSULT', {
    kind: 'methodology',
    date: '2024-09-12',
    material: true,
    definition,
  });
  clock.set('2024-10-13T08:59:59Z');
  await api.expectRefusal(() => committee.vote(0, id), 'its consultation closes at 2024-10-13T09:00:00.000Z');
  clock.set('2024-10-13T09:00:00Z');
  expect(await committee.decide(id)).toMatchObject({ status: 'approved' });
});

it('ends a delay', async () => {
  await committee.enact('DELAY', { kind: 'delay', date: '2024-09-13', until: '2024-09-13T18:00:00Z' });
  clock.set('2024-09-13T17:59:59Z');
  expect(await api.publish({ indexes: ['DELAY'] })).toMatchObject([{ status: 'waiting', days: 0 }]);
  clock.set('2024-09-13T18:00:00Z');
  expect(await api.publish({ indexes: ['DELAY'] })).toMatchObject([{ status: 'published', days: 1 }]);
});

it('expires a token', async () => {
  const brief = await api.user('brief', ['auditor'], { expires: '2024-09-13T10:00:00Z' });
  clock.set('2024-09-13T09:59:59Z');
  expect(await brief.get('me')).toMatchObject({ name: 'brief' });
  clock.set('2024-09-13T10:00:00Z');
  await expect(brief.get('me')).rejects.toThrow('401');
});

it("has the worker publish at a sign-off's time", async () => {
  const { id } = await api.post('schedules', {
    indexes: ['DAILY'],
    at: '17:00',
    zone: 'Europe/London',
    reason: 'End of day',
  });
  clock.set('2024-09-13T15:59:59Z');
  await api.platform.app.get(Scheduler).publishDue();
  expect(await lastDateOf('DAILY')).toBe('2024-09-12');
  clock.set('2024-09-13T16:00:00Z');
  await until(async () => (await lastDateOf('DAILY')) === '2024-09-13');
  await api.post(`schedules/${id}/ending`, { reason: 'Done' });
});
