import { Catalogue, KnownFacts, NO_FACTS } from '@plumbline/engine';
import { validateDefinition } from '@plumbline/methodologies';
import IIBBLP from '../../../../docs/examples/IIBBLP.json';
import SPFEVCI from '../../../../docs/examples/SPFEVCI.json';

it('fills in no RIC', () => {
  expect(validateDefinition(IIBBLP).definition).not.toHaveProperty('rics');
});

it.each([
  [{ OTHER: '.A' }, 'is no ticker of this index'],
  [{ IIBBLP: 'IIBBLPT' }, "must be an index's RIC"],
  [{ IIBBLP: '.A', IIBBLPT: '.A' }, 'must all differ'],
])('refuses the RICs %j', (rics, problem) => {
  expect(validateDefinition({ ...IIBBLP, rics }).fault.problem).toContain(problem);
});

it("refuses another index's RIC", () => {
  const [owner, other] = [
    { ...SPFEVCI, rics: { SPFEVCI: '.SPFEVCI' } },
    { ...IIBBLP, rics: { IIBBLP: '.SPFEVCI' } },
  ].map((each) => validateDefinition(each).definition);
  expect(new Catalogue([owner, other]).faultIn(other, new KnownFacts(NO_FACTS))).toEqual({
    path: ['rics'],
    problem: 'uses the name .SPFEVCI, which belongs to the index SPFEVCI',
  });
});
