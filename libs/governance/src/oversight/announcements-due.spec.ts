import { digestOf } from '@plumbline/indexes';
import { announcementsDue } from './announcements-due';

const update = {
  kind: 'rebalance',
  reference: '2024-05-17',
  announcement: '2024-06-12',
  date: '2024-06-21',
  targets: [],
};
const pending = ['Y26', 'Y27'].map((ticker) => ({ ...update, ticker }));
const terms = {
  kind: 'rebalance',
  reference: update.reference,
  date: update.date,
  digest: digestOf(pending, update.reference),
};
const launch = { kind: 'launch', date: '2024-05-01' };

function owed(proposals, { rebalanceApproval = 'each', decisions = [launch] } = {}) {
  const governance = {
    ...{ index: 'X', rules: { decisions }, definition: { governance: { rebalanceApproval } } },
    proposals: proposals.map((proposal, at) => ({ id: `X-${at + 1}`, terms, ...proposal })),
  };
  return announcementsDue(governance, pending).map(({ phrase }) => phrase);
}

it.each([
  [[{ status: 'approved' }], 'run `plumbline announce X-1` on or after that day'],
  [
    [{ status: 'lapsed' }, { status: 'open' }],
    'once the committee has approved X-2, run `plumbline announce X-2` on or after that day',
  ],
  [
    [{ status: 'rejected' }],
    'X-1 was rejected, so first run `plumbline propose X postpone` or `plumbline propose X weights`',
  ],
  [
    [{ status: 'rejected' }, { status: 'approved', terms: { kind: 'weights', date: update.date } }],
    'run `plumbline announce X-2` on or after that day',
  ],
  [
    [{ status: 'approved', announcement: 'X-A1', terms: { ...terms, digest: 'old' } }, { status: 'approved' }],
    'run `plumbline announce X-2` on or after that day',
  ],
])('names the next step that can be taken, once for a family: %#', (proposals, step) => {
  expect(owed(proposals)).toEqual([`the announcement of the rebalance of 2024-06-21, due 2024-06-12: ${step}`]);
});

it.each([
  ['it is announced', [{ status: 'approved', announcement: 'X-A1' }], {}],
  ['it has standing approval', [], { rebalanceApproval: 'standing' }],
  ['standing approval has overtaken its rejection', [{ status: 'rejected' }], { rebalanceApproval: 'standing' }],
  ['the index is launched after it', [{ status: 'approved' }], { decisions: [{ ...launch, date: '2024-07-01' }] }],
  [
    'the index ceases before it',
    [{ status: 'approved' }],
    { decisions: [launch, { kind: 'cease', date: '2024-06-20' }] },
  ],
])('owes nothing if %s', (_, proposals, given) => {
  expect(owed(proposals, given)).toEqual([]);
});
