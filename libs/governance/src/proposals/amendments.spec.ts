import { define } from '../../../engine/test/market';
import { refusal } from '../../../event-log/test/given';
import { onLatestVersion, versionChanges } from './amendments';
import { methodology } from './kinds/methodology';

const PUBLISHED_TO = '2024-09-17';
const LATER = '2024-12-31';

const version = ({ rate = 0, quorum = 2, name = 'P' } = {}) =>
  define('decrement', { parent: 'A', rate, daysInYear: 360 }, { id: 'P', name, revision: 2, governance: { quorum } });
const termsOf = (definition, date = LATER) => ({ kind: 'methodology', date, definition, isMaterial: false }) as const;
const rulesWith = (decided, date = LATER) => ({
  definition: version(),
  decisions: decided ? [{ ...termsOf(decided, date), proposal: 'P-1', position: 9 }] : [],
});

function proposed(definition, { decided = undefined, date = LATER, open = undefined, status = 'open' }) {
  const proposals = open ? [{ id: 'P-1', status, terms: termsOf(open) }] : [];
  const governance = { rules: rulesWith(decided, date), lastPublished: PUBLISHED_TO, proposals };
  const request = { kind: 'methodology', date: LATER, definition, reason: 'Why' } as const;
  return (methodology.parse(request, governance as never, 'owner', undefined) as { definition: unknown }).definition;
}

describe('a file that is proposed', () => {
  it('keeps a version that has been approved, and has determined no level yet', () => {
    for (const date of [PUBLISHED_TO, LATER])
      expect(proposed(version({ quorum: 3 }), { decided: version({ rate: 0.1 }), date })).toEqual(
        version({ rate: 0.1, quorum: 3 }),
      );
  });

  it('can change a key of that version again, or return to the one before', () => {
    for (const rate of [0.2, 0])
      expect(proposed(version({ rate }), { decided: version({ rate: 0.1 }) })).toEqual(version({ rate }));
  });

  it('is refused if it was written against the one before, and gives a key another value', () => {
    expect(() => proposed(version({ rate: 0.2 }), { decided: version({ rate: 0.1, quorum: 3 }) })).toThrow(
      refusal('conflict', 'parameters.rate is set to 0.2 here, and to 0.1 by P-1'),
    );
  });

  it('is taken as it is once that version has determined a level, and says what it undoes', () => {
    const [decided, date] = [version({ rate: 0.1 }), '2024-09-16'];
    expect(proposed(version({ quorum: 1 }), { decided, date })).toEqual(version({ quorum: 1 }));
    expect(versionChanges(rulesWith(decided, date), termsOf(version({ quorum: 1 })))).toEqual([
      { key: 'governance.quorum', before: '2', after: '1' },
      { key: 'parameters.rate', before: '0.1', after: '0', undoes: 'P-1' },
    ]);
  });

  it('is refused if an open proposal gives a key another value', () => {
    const open = version({ rate: 0.1 });
    expect(() => proposed(version({ rate: 0.2 }), { open })).toThrow(
      refusal('conflict', 'parameters.rate is set to 0.2 here, and to 0.1 by P-1; P-1 is open'),
    );
    expect(proposed(version({ rate: 0.2 }), { open, status: 'withdrawn' })).toEqual(version({ rate: 0.2 }));
  });

  it('takes in nothing of an open proposal, which may yet be rejected', () => {
    expect(proposed(version({ quorum: 3 }), { open: version({ rate: 0.1 }) })).toEqual(version({ quorum: 3 }));
  });
});

describe('an open proposal, after another is approved', () => {
  const rules = rulesWith(version({ rate: 0.1 }));

  it('keeps both changes', () => {
    expect(onLatestVersion(version({ name: 'New' }), version(), LATER, rules)).toEqual(
      version({ name: 'New', rate: 0.1 }),
    );
  });

  it.each([
    [version({ rate: 0.2 }), LATER, 'parameters.rate is set to 0.2 here, and to 0.1 by P-1'],
    [version({ name: 'New' }), '2024-12-30', 'cannot start before it; P-1 decided that version'],
  ])('is refused by name if it cannot', (written, date, message) => {
    expect(() => onLatestVersion(written, version(), date, rules)).toThrow(refusal('conflict', message));
  });

  it('is refused if the two changes make no valid definition together', () => {
    const average = (members) => define('price-weighted', { members }, { id: 'P' });
    const decided = { definition: average(['A']), decisions: rulesWith(average(['A', 'B'])).decisions };
    expect(() =>
      onLatestVersion({ ...average(['A']), rics: { GONE: '.GONE' } }, average(['A']), LATER, decided),
    ).toThrow(refusal('conflict', 'the change does not fit with P-1: with both, rics'));
  });
});
