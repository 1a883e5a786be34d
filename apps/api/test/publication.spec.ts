import { isoDate, toDay } from '@plumbline/calendar';
import { volatilityBook } from '@plumbline/simulator';
import { redo } from '../../../libs/engine/test/calculator';
import { sql, tamper } from '../../../libs/event-log/test/databases';
import { backtested, filledOnce, observations, TestPlatform, tracker } from './harness';
import { tolerateLoggedErrors } from './server-log';

// One test drops the read models under the worker.
tolerateLoggedErrors(/relation "[\w.]+" does not exist/);

let api: TestPlatform;
afterEach(() => api.stop());

const book = Object.fromEntries(volatilityBook({ seed: 3, baseDate: '2024-10-01', lastDate: '2025-01-31' }));

describe('a simulated book', () => {
  const startCopy = filledOnce((first) => first.load(book, { source: 'simulated' }));
  beforeEach(async () => (api = await startCopy()));

  it('publishes what a back-test gives, and adds no event the second time', async () => {
    await api.publish();
    expect(await api.levels({ limit: 97 })).toEqual(await backtested(book));
    const head = await api.head();
    await api.load(book);
    expect((await api.publish()).map(({ status }) => status)).toEqual(Array(5).fill('up-to-date'));
    expect(await api.head()).toBe(head);
  });

  it('publishes the same in short steps with restarts between', async () => {
    for (let day = toDay('2024-09-28'), step = 0; day < toDay('2025-02-09'); day += 1 + (step++ % 9)) {
      await api.publish({ to: isoDate(day) });
      if (step % 8 === 0) await api.restart();
    }
    expect(await api.levels()).toEqual(await backtested(book));
  });

  it('publishes each day once when commands race', async () => {
    await Promise.all([api.publish(), api.publish(), api.publish()]);
    expect(await sql(api.databaseUrl, 'select from plumbline_read.levels')).toHaveLength(
      (await backtested(book)).length,
    );
  });

  it('stores nothing in a dry run, which reaches children too', async () => {
    const head = await api.head();
    const planned = await api.publish({ dryRun: true });
    expect(await api.head()).toBe(head);
    expect(planned).toEqual((await api.publish()).map((outcome) => ({ ...outcome, status: 'would-publish' })));
  });

  it('lets no correction move a published level or the days after it, before or after a rebuild', async () => {
    await api.publish({ to: '2024-12-10' });
    const explained = await api.get('levels/NXQR40/2024-12-10/explanation');
    const wrong = ['2024-09-20', '2024-12-03', '2024-12-10'].flatMap((date) =>
      ['QQQ', 'NDXNQER', 'SPTR', 'BOFAUCTR'].map((series) => `${date},${series},777`),
    );
    await api.import(observations(...wrong, '2024-12-03,DFF,50'), { reason: 'Corrected by the vendor' });
    await api.send('POST', 'rebuilds');
    await api.publish();
    expect(await api.levels()).toEqual(await backtested(book));
    expect((await api.get('levels/NXQR40/2024-12-10/explanation')).trace).toEqual(explained.trace);
    expect((await api.get('levels/SPFEVCI/2024-12-11/explanation')).trace.map(({ value }) => value)).not.toContain(
      '777',
    );
  });

  it('rebuilds the same rows in every table', async () => {
    await api.publish({ to: '2024-11-13' });
    await api.publish();
    const tables = await sql(api.databaseUrl, "select tablename from pg_tables where schemaname = 'plumbline_read'");
    const dump = () =>
      Promise.all(
        tables.map(({ tablename }) =>
          sql(api.databaseUrl, `select t::text from plumbline_read.${tablename} t order by 1`),
        ),
      );
    const before = await dump();
    await sql(api.databaseUrl, 'drop schema plumbline_read cascade');
    expect(await api.send('POST', 'rebuilds')).toMatchObject({ indexes: 5, differences: [] });
    expect(await dump()).toEqual(before);
  });

  it('explains every ticker so that a calculator gives its level, with the source of each input', async () => {
    await api.publish();
    for (const { ticker, level } of await api.list('levels', { from: '2025-01-14', to: '2025-01-14' })) {
      const { trace, sources, flags } = await api.get(`levels/${ticker}/2025-01-14/explanation`);
      expect(redo(trace)).toBeGreaterThan(0);
      expect(Number(trace.find(({ symbol }) => symbol === 'I(t)').value)).toBeCloseTo(Number(level), 4);
      const source = ticker === 'SPFEVCID' ? 'the index SPFEVCI' : 'simulated';
      for (const { position } of trace.filter(({ kind }) => kind === 'input')) {
        expect(sources).toContainEqual(expect.objectContaining({ position, source, actor: 'owner' }));
      }
      // QQQ 15 has a stand-in for each of its two estimates.
      const standIns = ticker === 'IIQQQ15' ? ['stand-in', 'stand-in'] : [];
      expect(flags.map(({ name }) => name)).toEqual(
        ticker.startsWith('NXQR') ? ['carried', 'hedge delay', 'disrupted'] : standIns,
      );
      const weights = await api.list(`levels/${ticker}/2025-01-14/weights`, { limit: 1 });
      expect(weights.reduce((sum, { weight }) => sum + Number(weight), 0)).toBeCloseTo(1, 9);
    }
  });
});

describe('a parent and its child', () => {
  const prices = observations('2024-09-12,A,50', '2024-09-13,A,51', '2024-09-16,A,52', '2024-09-17,A,53');
  beforeEach(async () => {
    api = await TestPlatform.start();
    await api.load({ ...prices, 'z.json': tracker('PARENT', 'A'), 'a.json': tracker('CHILD', 'PARENT') });
  });
  const states = async (query = {}) =>
    (await api.list('indexes', query)).map(({ id, state, waitsFor }) => `${id} ${state}: ${waitsFor}`);

  it('pins the inputs, the definition and the engine', async () => {
    const inputsAt = await api.head();
    await api.publish({ indexes: ['PARENT'], to: '2024-09-12' });
    expect(await api.get(`events/${inputsAt + 1}`)).toMatchObject({
      actor: 'owner',
      cause: { command: 'publish' },
      data: { inputsAt, definitionVersion: 1, engineVersion: 1, status: 'back-tested', levels: [{ level: '100.00' }] },
    });
  });

  it('makes the child wait for its parent, and says so', async () => {
    const before = await api.head();
    expect(await api.publish({ indexes: ['CHILD'] })).toMatchObject([
      { status: 'waiting', reason: 'its parent PARENT to publish 2024-09-12' },
    ]);
    expect((await api.publish()).map(({ index, days }) => [index, days])).toEqual([
      ['PARENT', 4],
      ['CHILD', 4],
    ]);
    expect(await states()).toEqual([
      'CHILD up-to-date: prices for 2024-09-18',
      'PARENT up-to-date: prices for 2024-09-18',
    ]);
    expect(await states({ knownAt: before })).toEqual([
      'CHILD waiting: its parent PARENT to publish 2024-09-12',
      'PARENT due: an operator to publish 2024-09-12',
    ]);
    expect(await api.levels({ knownAt: before })).toEqual([]);
  });

  it('stops one index at a bad price, goes on with the others, and resumes after a correction', async () => {
    await api.load({ ...observations('2024-09-18,A,0', '2024-09-12,B,1'), 'b.json': tracker('OTHER', 'B') });
    expect(await api.publish()).toMatchObject([
      { index: 'PARENT', status: 'stopped', days: 4, reason: expect.stringContaining('A is 0 on 2024-09-18') },
      { index: 'CHILD', status: 'waiting', days: 4 },
      { index: 'OTHER', status: 'published' },
    ]);
    await api.import(observations('2024-09-18,A,54'), { reason: 'The zero was a gap' });
    await api.publish();
    expect(await api.levels({ from: '2024-09-18' })).toEqual(['CHILD 2024-09-18 108.00', 'PARENT 2024-09-18 108.00']);
  });

  it('adds a London closure by an event, and can still replay the earlier view', async () => {
    await api.publish({ to: '2024-09-13' });
    const before = await api.head();
    await api.import({ 'closure.csv': ['calendar,date,kind', 'XLON,2024-09-16,closed'] });
    expect((await states())[1]).toBe('PARENT due: an operator to publish 2024-09-17');
    expect((await states({ knownAt: before }))[1]).toBe('PARENT due: an operator to publish 2024-09-16');
    await api.import(
      { 'undo.csv': ['calendar,date,kind,cancelled', 'XLON,2024-09-16,closed,true'] },
      { reason: 'Called off' },
    );
    expect((await states())[1]).toBe('PARENT due: an operator to publish 2024-09-16');
  });

  it('still explains a published day that a later amendment closes', async () => {
    await api.publish();
    await api.import({ 'closure.csv': ['calendar,date,kind', 'XLON,2024-09-16,closed'] });
    expect(await api.send('POST', 'rebuilds')).toMatchObject({ differences: [] });
    expect(await api.get('levels/PARENT/2024-09-16/explanation')).toMatchObject({ level: '104.00' });
  });

  it('lets a definition change until it has published, but never into a cycle', async () => {
    const define = (body) => api.send('POST', 'indexes', { body });
    expect((await define(tracker('CHILD', 'PARENT', { baseValue: 10 }))).indexes).toEqual([
      { index: 'CHILD', version: 2, status: 'redefined' },
    ]);
    await expect(define(tracker('PARENT', 'CHILD'))).rejects.toThrow('cycle of parents');
    await api.publish();
    await expect(define(tracker('CHILD', 'PARENT'))).rejects.toThrow(/409.*needs a methodology proposal/);
    await expect(define(tracker('A', 'B'))).rejects.toThrow('PARENT has published on the recorded series of that name');
  });

  it('repeats the answer of a publication whose process died before keeping it', async () => {
    const first = await api.publish({}, { 'idempotency-key': 'k' });
    await sql(api.databaseUrl, 'update plumbline.idempotency_keys set answer = null');
    expect(await api.publish({}, { 'idempotency-key': 'k' })).toEqual(first);
  });

  it('names a published level that does not recalculate, and builds nothing on it', async () => {
    await api.publish({ to: '2024-09-16' });
    await tamper(
      api.databaseUrl,
      `update plumbline.events set text = replace(text, '102.00', '102.01') where stream = 'index-CHILD'`,
    );
    const difference = expect.stringContaining('CHILD for 2024-09-13 was published as 102.01, and gives 102.00');
    expect((await api.send('POST', 'rebuilds')).differences).toEqual([difference]);
    expect(await api.publish()).toMatchObject([
      { status: 'published' },
      { status: 'stopped', days: 0, reason: difference },
    ]);
  });

  it('points to the nearest level of a day that has none', async () => {
    await api.publish();
    await expect(api.get('levels/PARENT/2024-09-14/explanation')).rejects.toThrow(
      '404 PARENT has no published level for 2024-09-14; the nearest is for 2024-09-13',
    );
    await expect(api.levels({ ticker: 'NOPE' })).rejects.toThrow('404 no ticker called "NOPE"');
  });
});
