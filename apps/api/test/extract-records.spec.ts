import { readFileSync } from 'node:fs';
import { verifyExtract } from '@plumbline/extracts';
import { SignerKey } from '@plumbline/seals';
import { parse } from 'csv-parse/sync';
import { TestClock } from '../../../libs/event-log/test/clock';
import { faultsIn } from '../../../libs/extracts/test/event-schema';
import { FEATURES } from '../src/app.module';
import { keyOf, resigned, unzip } from './archives';
import { type Json, TestPlatform } from './harness';
import { FOURTH_QUARTER, liveTwoQuarters, THIRD_QUARTER } from './two-quarters';

let api: TestPlatform, trust, files: Map<string, Buffer>, fee: Map<string, Buffer>, report: string;

const extractOf = async (index, period = FOURTH_QUARTER) =>
  unzip(await api.download(`indexes/${index}/extract`, period));
const rowsOf = (name, from = files): Json[] => parse(String(from.get(name)), { columns: true });
const eventsIn = (from): Json[] =>
  String(from.get('events.jsonl'))
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const failureOf = async (file) => (await verifyExtract(await file, trust)).failure;
const without = (from, isDropped) => new Map([...from].filter(([name]) => !isDropped(name)));
const replacing = (before, after) => (text) => {
  expect(text).toContain(before);
  return text.replaceAll(before, after);
};

beforeAll(async () => {
  const clock = new TestClock('2024-09-02T08:00:00Z');
  api = await TestPlatform.start({ clock });
  await liveTwoQuarters(api, clock);
  trust = { key: await keyOf(api), checkpoint: (await api.get('checkpoint')).note };
  [files, fee] = [await extractOf('PW'), await extractOf('FEE')];
  report = String(files.get('report.html'));
});
afterAll(() => api.stop());

describe("an extract that is edited, and signed again with the administrator's own key", () => {
  it('passes if nothing was changed', async () => {
    for (const own of [files, fee])
      expect(await verifyExtract(await resigned(api, own, {}), trust)).toEqual({
        passed: expect.any(Array),
        warnings: [],
      });
  });

  it.each([
    ['vote', '8-1-c-judgement.csv', 'second: reject', 'second: approve'],
    ["vote's time", '8-1-c-votes.csv', 'T11:00', 'T07:00'],
    ['reason', '8-1-d-set-aside.csv', 'Nobody was harmed', 'It was no error'],
    ['person', '8-1-f-people.csv', 'signer', 'someone'],
    ['sign-off', 'levels.csv', 'signer', 'someone'],
    ['input', '8-1-a-inputs.csv', ',70,', ',54,'],
    ['level in the report', 'report.html', '123.00', '123.10'],
    ['complaint letter', 'complaints/PW-C1/1-letter.txt', 'lost', 'made'],
  ])('fails for a misreported %s', async (_, name, before, after) => {
    expect(await failureOf(resigned(api, files, { [name]: replacing(before, after) }))).toContain(name);
  });

  it('fails for a misreported fee, even if the report agrees with it', async () => {
    const cheaper = replacing('0.015', '0.005');
    expect(
      await failureOf(resigned(api, fee, { 'methodology/version-1.json': cheaper, 'report.html': cheaper })),
    ).toMatch(/version-1.json, line \d+: it says .*0.005.*the events give .*0.015/);
  });

  it('fails for any readable file that is lengthened or left out, and for one that is added', async () => {
    const readable = [...files.keys()].filter((name) => !/^manifest\.|\.jsonl$|^checkpoint/.test(name));
    expect(readable).toHaveLength(20);
    for (const name of readable) {
      expect(await failureOf(resigned(api, files, { [name]: (text) => `${text}\n` }))).toContain(name);
      expect(
        await failureOf(
          resigned(
            api,
            without(files, (each) => each === name),
            {},
          ),
        ),
      ).toContain(name);
    }
    expect(
      await failureOf(
        resigned(
          api,
          without(files, (name) => name.startsWith('8-1-')),
          {},
        ),
      ),
    ).toMatch(/8-1-.* is missing/);
    for (const name of ['read-me-first.html', 'methodology/version-2.json', 'constructor'])
      expect(await failureOf(resigned(api, files, { [name]: () => 'All is well' }))).toMatch(/no event calls for it/);
  });

  it('fails for a formula that is changed in one place, and quotes one that is changed in both', async () => {
    const [{ formula }] = JSON.parse(String(fee.get('wording.json'))).versions[0].symbols.filter(
      (each) => each.formula,
    );
    const change = replacing(formula, 'a free lunch');
    for (const name of ['report.html', 'wording.json'])
      expect(await failureOf(resigned(api, fee, { [name]: change }))).toContain('report.html');
    const { warnings } = await verifyExtract(
      await resigned(api, fee, { 'report.html': change, 'wording.json': change }),
      trust,
    );
    expect(warnings).toEqual([expect.stringMatching(/^NOT PROVED.*Only the extract has: .*a free lunch/)]);
  });

  it('fails if it claims another rendering, or none', async () => {
    const edit = { '8-1-f-people.csv': replacing('signer', 'someone') };
    expect(await failureOf(resigned(api, files, edit, { rendering: 2 }))).toMatch(/needs a newer release/);
    expect(await failureOf(resigned(api, files, edit, { rendering: 0 }))).toMatch(/rendering is not as the format/);
    expect(await failureOf(resigned(api, files, edit, { rendering: undefined }))).toMatch(/needs a rendering/);
  });

  it("fails if it is dressed as an earlier release's, whose tables are not compared", async () => {
    const [name, id] = trust.key.text.split('+');
    const signer = SignerKey.fromPem(name, api.secrets.get(`signing-${id}.key`));
    const older = { 'checkpoint.txt': (note) => signer.sign(`${note.split('\n').slice(0, 3).join('\n')}\n`) };
    const edit = { ...older, '8-1-f-people.csv': replacing('signer', 'someone') };
    const file = await resigned(api, files, edit, { format: 1, rendering: undefined, streams: {} });
    expect((await verifyExtract(file, { key: trust.key })).failure).toMatch(/claims format 1|is missing/);
  });
});

describe("a quarter's records", () => {
  it("hold that quarter's proposals, and count no other's", async () => {
    const idsIn = (from) => rowsOf('8-1-c-judgement.csv', from).flatMap(({ proposal }) => proposal || []);
    expect(idsIn(files)).toEqual(['PW-3', 'PW-4', 'PW-5', 'PW-6', 'PW-7']);
    expect(report).toContain('The committee had 5 proposals before it, and approved 2. Rejected: 1. Open: 2.');
    expect(report).not.toContain('A matter of September');
    expect(rowsOf('8-1-c-earlier-decisions.csv')).toMatchObject([{ proposal: 'PW-1', kind: 'launch' }]);
    expect(idsIn(await extractOf('PW', THIRD_QUARTER))).toEqual(['PW-1', 'PW-2']);
  });

  it('give the flags and positions that the list of levels gives, and who signed each level when', async () => {
    const levels = rowsOf('levels.csv');
    expect(levels.map(({ flags, position }) => ({ flags, position }))).toEqual(
      (await api.list('levels', { ticker: 'PW', ...FOURTH_QUARTER })).map(({ flags, position }) => ({
        flags: flags.join(';'),
        position: String(position),
      })),
    );
    expect(levels[0]).toMatchObject({
      ...{ date: '2024-10-01', first_published: '105.00', level: '107.00', flags: 'restated', restated_by: 'PW-3' },
      ...{ first_signed_by: 'signer', first_signed_at: '2024-10-01T18:00:00.000Z' },
      ...{ signed_by: 'first; third', signed_at: '2024-10-03T11:00:00.000Z', signed_how: 'vote', revision: '2' },
    });
    expect(levels.at(-1)).toMatchObject({ signed_by: 'signer', signed_at: '2024-10-04T18:00:00.000Z' });
  });

  it('say when each input was received', () => {
    expect(rowsOf('8-1-a-inputs.csv').filter(({ name, date }) => name === 'Y' && date === '2024-10-01')).toMatchObject([
      { value: '32', received_at: '2024-10-01T17:00:00.000Z' },
      { value: '33', received_at: '2024-10-03T08:00:00.000Z', import_reason: 'The first print was wrong' },
    ]);
  });

  it("give the committee's reasons for a declined correction, and say that another awaits a vote", () => {
    const [declined, waiting] = ['31.01', '73'].map((value) =>
      rowsOf('8-1-d-set-aside.csv').find((row) => row.value === value),
    );
    expect(declined).toMatchObject({ decision: 'PW-4', import_reason: 'The vendor rounded it' });
    expect(declined.reason).toMatch(
      /declined PW-4\. Reason given: first: "It is under a basis point"; second: "Nobody was harmed"$/,
    );
    expect(waiting.reason).toMatch(/PW-7 awaits the committee's vote$/);
  });

  it('give each vote with its time, and the impact of the revision that it was cast on', () => {
    const votes = rowsOf('8-1-c-votes.csv').filter(({ proposal }) => proposal === 'PW-3');
    const seeing = (level) => expect.stringContaining(`from 105.00 to ${level}`);
    expect(votes).toMatchObject([
      { member: 'first', time: '2024-10-03T09:00:00.000Z', fate: 'lapsed', impact_seen: seeing('106.00') },
      { member: 'first', time: '2024-10-03T10:00:00.000Z', fate: 'stands', impact_seen: seeing('107.00') },
      { member: 'third', time: '2024-10-03T11:00:00.000Z', fate: 'stands', impact_seen: seeing('107.00') },
    ]);
    expect(rowsOf('8-1-c-impact.csv').filter((row) => row.impact_position === votes[0].impact_position)).toMatchObject([
      { figure: 'level', date: '2024-10-01', before: '105.00', after: '106.00', change_bp: '95.2381' },
    ]);
  });

  it('show that each voter was a member then, and nothing of any other user', () => {
    for (const vote of rowsOf('8-1-c-votes.csv'))
      expect(vote).toMatchObject({
        was_member: 'yes',
        member_since: '2024-09-02T09:00:00.000Z',
        appointed_by: 'owner',
      });
    expect(rowsOf('8-1-f-members.csv').slice(3)).toMatchObject([
      { member: 'second', change: 'changed', roles: 'auditor' },
      { member: 'third', change: 'revoked' },
    ]);
    expect([...files.values()].join()).not.toContain('another-client');
  });

  it('hold the confirmation, what a change of methodology changes, and the formulas with their revision', () => {
    expect(rowsOf('8-1-c-judgement.csv').slice(-3)).toMatchObject([
      { proposal: 'PW-6', terms: expect.stringContaining('changing decimals from 2 to 4') },
      {},
      { kind: 'confirmation', proposed_by: 'signer', closed: '2024-10-02T18:30:00.000Z' },
    ]);
    expect(report).toContain('A bid was made for X');
    expect(report).toMatch(/the formulas of price-weighted, revision 2[^]*MV\(t\) \/ D\(t\)/);
  });

  it('list a reconciliation of its days', async () => {
    // 123 / 123.5 - 1 is -40.4858 bp.
    expect(rowsOf('reconciliations.csv')).toMatchObject([
      { days_compared: '3', breaks: '1', findings: expect.stringContaining('-40.4858 bp on 2024-10-02') },
    ]);
    expect(report).toContain('PW with agent.csv');
    expect(rowsOf('reconciliations.csv', await extractOf('PW', THIRD_QUARTER))).toEqual([]);
  });

  it('keep a confidential comment to the events, and say that it is there', () => {
    expect(rowsOf('8-1-c-comments.csv')).toMatchObject([
      { confidential: 'no', from: 'a-client', text: 'Will history be restated?', reply: 'It will not' },
      { confidential: 'yes', from: '', text: '' },
    ]);
    const holding = [...files].filter(([, content]) => content.includes('would have to trade')).map(([name]) => name);
    expect(holding).toEqual(['events.jsonl']);
    expect(report).toContain('1 confidential consultation comment');
  });
});

describe('the published format', () => {
  it('describes every field of every event', () => {
    expect(faultsIn([...eventsIn(files), ...eventsIn(fee)])).toEqual([]);
  });

  it('has a schema for every type of event in the streams that an extract draws on', () => {
    const streams = ['index-ID', 'registers-ID', 'restatement-UUID', 'import-UUID', 'market-data', 'signing-keys'];
    const types = FEATURES.flatMap(({ events = [] }) => events).filter(({ stream }) => streams.includes(stream));
    const { $defs } = JSON.parse(readFileSync('docs/reference/extract-events.schema.json', 'utf8'));
    expect(Object.keys($defs)).toEqual(expect.arrayContaining(types.map(({ name }) => name)));
  });

  it("names every file, and each table's columns", () => {
    const page = readFileSync('docs/reference/extract-format.md', 'utf8');
    const unnamed = [...files].flatMap(([name, content]) => {
      if (name.includes('/') || !name.endsWith('.csv')) return page.includes(name.replace(/\/.*/, '/')) ? [] : name;
      const section = page.split(/^#+ /m).find((each) => each.split('\n')[0].includes(name)) ?? '';
      return String(content)
        .split('\n')[0]
        .split(',')
        .filter((column) => !section.includes(`\`${column}\``))
        .map((column) => `${name} ${column}`);
    });
    expect(unnamed).toEqual([]);
  });
});
