import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { methodologyOf } from '@plumbline/methodologies';
import { verifyExtract } from '../../verify/verify-extract';

const STORED = 'libs/extracts/test/rendering-1';
const extracts = readdirSync(STORED).filter((name) => name.endsWith('.zip'));

/** The checks of a stored extract, but for that of its signer. */
async function findingsOf(name) {
  const { failure, warnings } = await verifyExtract(join(STORED, name));
  return { failure, warnings: warnings.filter((warning) => !warning.includes('signer was not checked')) };
}

// If this fails, the change would break extracts that have been issued. Undo it, or add a rendering.
it.each(extracts)('still makes the readable files of %s', async (name) => {
  expect((await findingsOf(name)).failure).toBeUndefined();
});

it('verifies an extract after its methodology is reworded, and quotes both wordings', async () => {
  const { disclosure } = methodologyOf({ methodology: 'price-weighted' });
  const reworded = jest.replaceProperty(disclosure, 'description', 'something put otherwise');
  const findings = await findingsOf('PW.zip').finally(() => reworded.restore());
  expect(findings).toEqual({
    failure: undefined,
    warnings: [expect.stringMatching(/Only the extract has: ".+Only this release has: "something put otherwise"/)],
  });
});

it('takes no wording from the rest of the code', () => {
  const imported = readdirSync(__dirname)
    .filter((name) => !name.endsWith('.spec.ts'))
    .flatMap((name) => [
      ...readFileSync(join(__dirname, name), 'utf8').matchAll(/^import \{([^}]+)\} from '@plumbline/gm),
    ])
    .flatMap(([, names]) => names.split(',').map((each) => each.trim()));
  // Names of event types start with a capital. Each function here gives data or a number, and no sentence.
  expect([...new Set(imported.filter((name) => /^[a-z]\w*$/.test(name)))].sort()).toEqual([
    ...['cessationDay', 'compareText', 'currentVersions', 'decimalText', 'decisionsInForce', 'decisionsOf'],
    ...['everyVersionOf', 'evolveProposal', 'fateOf', 'foldRegisters', 'isCancelled', 'isEmbargoed', 'isSeenBy'],
    ...['isoDate', 'isoInstant', 'launchDay', 'methodologyOf', 'proposalIdOf', 'registersOf', 'revisionOf'],
    ...['tickRange', 'tickersOf', 'toDay', 'toPlaces', 'utcDayOf', 'versionOn', 'within'],
  ]);
});
