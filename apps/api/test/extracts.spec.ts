import { readFileSync } from 'node:fs';
import { verifyExtract } from '@plumbline/extracts';
import { SignerKey } from '@plumbline/seals';
import { keyOf, resigned, saved, unzip, zip } from './archives';
import { Committee } from './committee';
import { observations, TestPlatform, tracker } from './harness';

describe('one extract', () => {
  const period = { from: '2024-09-12', to: '2024-09-30' };
  const HOSTILE = '=HYPERLINK("x") <script>alert(1)</script>';
  const letter = Buffer.from(Array.from({ length: 1_300_000 }, (_, at) => at % 251));
  let api: TestPlatform, committee: Committee, overseer, key, path, files, checkpoint;

  beforeAll(async () => {
    api = await TestPlatform.start();
    committee = await Committee.of(api);
    overseer = await api.user('overseer', ['oversight']);
    await api.load({
      ...observations('2024-09-12,P,50', '2024-09-13,P,51', '2024-09-16,P,52', '2024-09-17,P,53'),
      'parent.json': tracker('PARENT', 'P'),
      'child.json': tracker('CHILD', 'PARENT'),
    });
    await api.import(observations('2024-09-12,UNRELATED,987.654'));
    await api.publish();
    checkpoint = (await api.get('checkpoint')).note;
    await committee.enact('CHILD', { kind: 'level', date: '2024-09-16', value: '110', reason: HOSTILE });
    await committee.propose('PARENT', { kind: 'cease', date: '2024-12-31', reason: 'Not yet announced' });
    await api.post('indexes/CHILD/complaints', { from: 'A fund', text: HOSTILE, received: '2024-09-20' });
    await fetch(`${api.url}/v1/complaints/CHILD-C1/documents?name=../letter.pdf`, {
      method: 'POST',
      body: letter,
      headers: { authorization: `Bearer ${api.token}`, 'content-type': 'application/octet-stream' },
    });
    await api.post('indexes/CHILD/communications', { party: 'The vendor', channel: 'telephone', text: 'Confirmed' });
    key = await keyOf(api);
    path = await api.download('indexes/CHILD/extract', period);
    files = await unzip(path);
  });
  afterAll(() => api.stop());

  const failureOf = async (file, trust = { key }) => (await verifyExtract(await file, trust)).failure;

  it('passes with the key, warns without one, and fails with another', async () => {
    expect(await failureOf(path)).toBeUndefined();
    expect(await verifyExtract(path)).toMatchObject({ warnings: [expect.stringContaining('signer was not checked')] });
    expect(await failureOf(path, { key: SignerKey.generate(key.name).verifier })).toMatch(
      /not signed by the key given/,
    );
  });

  it('is consistent with an earlier checkpoint, and not with a fork that the same key signed', async () => {
    expect(await failureOf(path, { key, checkpoint })).toBeUndefined();
    const signer = SignerKey.fromPem(key.name, api.secrets.get(`signing-${key.id.toString('hex')}.key`));
    const fork = signer.sign(
      `${checkpoint.split('\n').slice(0, 2).join('\n')}\n${Buffer.alloc(32).toString('base64')}\n`,
    );
    expect(await failureOf(path, { key, checkpoint: fork })).toMatch(/not those of the checkpoint given/);
  });

  it('names each file that is altered or removed, and one that is added', async () => {
    expect(files.size).toBe(30);
    for (const [name, content] of files) {
      const altered = content.length > 0 ? Buffer.from(content) : Buffer.alloc(9);
      altered[altered.length - 9] ^= 1;
      expect(await failureOf(zip(new Map(files).set(name, altered)))).toContain(name);
      expect(await failureOf(zip(new Map([...files].filter(([other]) => other !== name))))).toContain(name);
    }
    expect(await failureOf(zip(new Map(files).set('extra.txt', Buffer.from('x'))))).toContain('extra.txt');
  });

  it('notices each event that is dropped, though the manifest is signed again', async () => {
    const lines = String(files.get('events.jsonl')).trim().split('\n');
    const missed = [];
    for (const [at, line] of lines.entries()) {
      const without = (text) => text.split('\n').toSpliced(at, 1).join('\n');
      expect(await failureOf(resigned(api, files, { 'events.jsonl': without }))).toMatch(/event \d+ is missing/);
      const failure = await failureOf(resigned(api, files, { 'events.jsonl': without, 'proofs.jsonl': without }));
      if (!/is missing/.test(failure)) missed.push(JSON.parse(line).type);
    }
    expect(missed).toEqual([]);
  });

  it('names a wrong level or weight that was validly signed', async () => {
    const wrongLevel = { 'levels.csv': (text) => text.replace('CHILD,102.00', 'CHILD,102.01') };
    expect(await failureOf(resigned(api, files, wrongLevel))).toMatch(/levels.csv, line 3.*102.01.*102.00/);
    const wrongWeight = { 'weights.csv': (text) => text.replace('1.0000000000', '0.9000000000') };
    expect(await failureOf(resigned(api, files, wrongWeight))).toMatch(/weights.csv, line 2/);
  });

  it("holds no secret, no other index's pending decision and no unrelated import", () => {
    const all = [...files.values()].join('\n');
    for (const text of [api.token, 'PRIVATE KEY', 'Not yet announced', 'PARENT-1', '987.654', 'overseer'])
      expect(all).not.toContain(text);
  });

  it('keeps text as text, and a document byte for byte', () => {
    for (const name of ['8-1-c-judgement.csv', '8-1-g-complaints.csv'])
      expect(String(files.get(name))).toContain(`,"'=HYPERLINK(""x"")`);
    expect(String(files.get('report.html'))).toContain('&#60;script&#62;');
    expect(String(files.get('report.html'))).not.toContain('<script');
    expect(files.get('complaints/CHILD-C1/1-.._letter.pdf').equals(letter)).toBe(true);
  });

  it('refuses a damaged, truncated or oversized archive, and paths that leave its folder', async () => {
    const whole = readFileSync(path);
    expect(await failureOf(saved(whole.subarray(0, whole.length / 2)))).toMatch(/cut short/);
    expect(await failureOf(saved(''))).toMatch(/not a ZIP/);
    expect(await failureOf(saved(Buffer.from(whole).fill(7, 100, 120)))).toMatch(/manifest.json" is damaged/);
    const renamed = (name) => saved(Buffer.from(whole.toString('latin1').replaceAll('report.html', name), 'latin1'));
    for (const name of ['../port.htm', '/etc/re.htm', '..\\port.htm'])
      expect(await failureOf(renamed(name))).toMatch(/leaves its folder/);
    expect(await failureOf(renamed('weights.csv'))).toMatch(/twice/);
    const declaring = (size) => {
      const copy = Buffer.from(whole);
      copy.writeUInt32LE(size, copy.indexOf('PK\x01\x02', 0, 'latin1') + 24);
      return saved(copy);
    };
    expect(await failureOf(declaring(4e9))).toMatch(/at most 16 MiB/);
    expect(await failureOf(declaring(10))).toMatch(/is damaged/);
  });

  it('is issued to one regulator alone, and its issue and download are events', async () => {
    const [own, other] = [await api.user('one', ['regulator']), await api.user('other', ['regulator'])];
    await expect(api.post('indexes/CHILD/extracts', { ...period, regulator: 'first' })).rejects.toThrow(/no regulator/);
    const { id } = await api.post('indexes/CHILD/extracts', { ...period, regulator: 'one' });
    expect(await other.list('extracts')).toEqual([]);
    await expect(other.download(`extracts/${id}`)).rejects.toThrow(/^404/);
    expect(await failureOf(own.download(`extracts/${id}`))).toBeUndefined();
    expect(await own.list('extracts')).toMatchObject([{ id, downloads: 1 }]);
    const [issue, download] = await api.list('events', { stream: 'extracts' });
    expect([issue, download]).toMatchObject([{ type: 'ExtractIssued' }, { actor: 'one', causedBy: issue.position }]);
  });

  it('has a complaint investigated only by someone who was not involved', async () => {
    const voter = await api.user('voter', ['oversight', 'committee']);
    await committee.propose('CHILD', { kind: 'cease', date: '2024-12-31' }, voter);
    const assign = (investigator) => overseer.post('complaints/CHILD-C1/investigator', { investigator });
    await expect(assign('voter')).rejects.toThrow(/was involved/);
    await expect(assign('owner')).rejects.toThrow(/role oversight/);
    await assign('overseer');
    const closing = { outcome: 'not-upheld', findings: 'The level was right', toldOn: '2024-09-25' };
    await expect(voter.post('complaints/CHILD-C1/outcome', closing)).rejects.toThrow(/only its investigator/);
    const before = await api.head();
    await overseer.post('complaints/CHILD-C1/outcome', closing);
    expect(await api.list('complaints')).toMatchObject([{ ...closing, investigator: 'overseer' }]);
    expect((await api.list('complaints', { knownAt: before }))[0].outcome).toBeUndefined();
    await expect(assign('overseer')).rejects.toThrow(/is closed/);
  });

  it('has a statement made from the parameters that run, with no embargoed decision', async () => {
    await api.load({ 'own.json': tracker('OWN', 'P', { governance: { restatement: { thresholdBp: 12 } } }) });
    await committee.enact('OWN', { kind: 'cease', date: '2025-01-31' });
    const { sections, parameters } = await api.get('indexes/OWN/statement');
    expect(sections.map(({ text }) => text).join()).toMatch(/at most 1 index day.*12 basis points.*No cessation/);
    expect(parameters).toContainEqual({ name: 'daysInYear', value: '360' });
  });

  it('verifies under the old key after a rotation, unless that key was lost', async () => {
    await api.post('keys', { reason: 'Yearly' });
    expect(await failureOf(api.download('indexes/CHILD/extract', period))).toBeUndefined();
    expect((await api.verify({ key: key.text, checkpoint })).failure).toBeUndefined();

    api.secrets.clear();
    await expect(api.download('indexes/CHILD/extract', period)).rejects.toThrow(/--rotate --lost/);
    await api.post('keys', { reason: 'Disk failed', lost: true });
    const later = await api.download('indexes/CHILD/extract', period);
    expect(await failureOf(later)).toMatch(/not signed by the key given/);
    expect(await failureOf(later, { key: await keyOf(api) })).toBeUndefined();
    expect((await api.verify()).warnings).toEqual([expect.stringContaining('not endorsed')]);
  });
});
