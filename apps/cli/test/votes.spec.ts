import { Committee } from '../../api/test/committee';
import { observations, TestPlatform, tracker } from '../../api/test/harness';
import { folderOf } from '../../../libs/books/test/files';
import { linesOf, Shell } from './shell';

let api: TestPlatform, committee: Committee;
const as = ({ token }) => new Shell().with({ PLUMBLINE_URL: api.url, PLUMBLINE_TOKEN: token });

beforeAll(async () => {
  api = await TestPlatform.start();
  committee = await Committee.of(api);
  await api.load({
    ...observations('2024-09-12,A,100', '2024-09-13,A,100'),
    'p.json': tracker('P', 'A'),
    'q.json': tracker('Q', 'A'),
    'c.json': tracker('C', 'P'),
  });
  await api.publish();
});
afterAll(() => api.stop());

it('shows a group, and says what became of a vote on each of its proposals', async () => {
  await api.import(observations('2024-09-13,A,101'), { reason: 'Bad print' });
  const member = as(committee.members[0]);
  const { stdout: group } = await member.run('proposal', 'Q-1', '--group');
  expect(group).toMatch(/C +after its parent +1 +2024-09-13 +100\n/);
  expect(group).toContain('plumbline vote P-1,Q-1 approve|reject|recuse --revision 1,1');

  await committee.vote(1, 'P-1', 'reject');
  const vote = (revisions) => member.run('vote', 'P-1,Q-1', 'approve', '--revision', revisions, '--reason', 'Sound');
  expect(await vote('1,1,1')).toMatchObject({ status: 2 });
  const { status, stdout, stderr } = await vote('1,2');
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/\nP-1,P,restatement,open,1,1,.*,recorded\nQ-1,Q,restatement,open,0,0,.*,refused\n$/),
  ]);
  expect(stderr).toContain('The vote on P-1 is split. Yet to vote: third.');
  expect(stderr).toContain('Your vote on Q-1 was not recorded: Q-1 is now at revision 1');
  const [header, ...rows] = linesOf(await member.out('proposals'));
  expect([header, ...rows.sort()].map((line) => line.split(',').slice(10).join())).toEqual([
    'revision,flags,group',
    '1,split,P-1',
    '1,,P-1',
  ]);
});

it('shows a cut of the quorum before it is proposed and after, and lets a member make it material', async () => {
  const definition = tracker('Q', 'A', { governance: { quorum: 1 } });
  const request = [
    'Q',
    'methodology',
    '--date',
    '2024-09-13',
    '--reason',
    'Speed',
    '--file',
    `${folderOf({ 'q.json': definition })}/q.json`,
  ];
  expect((await as(api).run('propose', ...request, '--dry-run')).stdout).toContain('governance.quorum: 2 → 1');

  const id = await committee.propose('Q', { kind: 'methodology', date: '2024-09-13', definition });
  const member = as(committee.members[0]);
  expect(await member.run('consult', id, '--reason', 'Users should know')).toMatchObject({ status: 0 });
  await committee.vote(1, id, 'reject');
  expect((await member.run('proposal', id)).stdout).toMatch(
    /governance\.quorum: 2 → 1.*Made material by first at \S+ Reason: Users should know.*second +reject .* appointed by owner at /s,
  );
});
