import { readdirSync, readFileSync } from 'node:fs';
import { folderOf } from '../test/files';
import { readBook } from './book';
import { parseDefinition } from './definition-file';

const example = (id) => readFileSync(`docs/examples/${id}.json`, 'utf8');
const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split('\n').length;

it.each(readdirSync('docs/examples'))('accepts the example %s', (name) => {
  const id = name.replace('.json', '');
  expect(parseDefinition(name, example(id)).definition.id).toBe(id);
});

it('fills in the governance defaults', () => {
  const withoutGovernance = JSON.stringify({ ...JSON.parse(example('NXQR40')), governance: undefined });
  expect(parseDefinition('x.json', withoutGovernance).definition.governance).toEqual({
    quorum: 2,
    rebalanceApproval: 'standing',
    moveTolerance: 0.2,
    restatement: { thresholdBp: 0, windowDays: 2 },
    consultationDays: 30,
  });
});

it.each([
  ['NXQR40', '"targetVolatility"', '"targetVol"', 'parameters.targetVol is not a known key'],
  [
    'NXQR40',
    '"targetVolatility": 0.4',
    '"targetVolatility": 40',
    'parameters.targetVolatility must be at most 2, but is 40',
  ],
  ['NXQR40', '"length": 70', '"length": 7.5', 'parameters.windows[1].length must be a whole number, but is 7.5'],
  ['NXQR40', '"minExposure": 0', '"minExposure": 5', 'parameters.minExposure must not be above maxExposure'],
  ['NXQR40', '"combine": "min"', '"combine": "mean"', 'parameters.combine must be min or max, but is "mean"'],
  ['NXQR40', '"baseValue": 100', '"baseValue": "100"', 'baseValue must be a number, but is "100"'],
  ['NXQR40', '"2006-02-28"', '"2006-02-30"', 'baseDate must be a date as YYYY-MM-DD'],
  ['NXQR40', '"risk-control"', '"constructor"', 'methodology must be basket, '],
  ['NXQR40', '"decimals": 4', '"decimals": 4, "decimals": 2', 'the key "decimals" is given twice'],
  ['NXQR40', '"decimals": 4', '"decimals": 4,', 'this is not valid JSON'],
  ['NXQR40', '"id": "NXQR40"', '"id": "../x"', 'id must be 1 to 40 letters'],
  ['SPFEVCI', '"America/New_York"', '"Mars/Olympus"', 'parameters.timeZone must be a time zone'],
  ['IIQQQ15', '"decay": 0.99', '"decay": 1', 'parameters.vaf.decay must be below 1'],
  ['IIQQQ15', '"shortDecay"', '"fastDecay"', 'parameters.volatility.fastDecay is not a known key'],
])('refuses %s with %s as %s, by line', (id, was, now, message) => {
  const text = example(id);
  const parse = () => parseDefinition('x.json', text.replace(was, now));
  expect(parse).toThrow(message);
  expect(parse).toThrow(`x.json, line ${lineOf(text, was)}, column`);
});

it('names a missing field, and refuses deep nesting', () => {
  expect(() => parseDefinition('x.json', example('SPFEVCID').replace('"rate": 0.005,', ''))).toThrow(
    'parameters.rate is missing',
  );
  expect(() => parseDefinition('x.json', '['.repeat(200_000))).toThrow('nested at most 16 deep');
  expect(() => parseDefinition('x.json', '[]')).toThrow('a definition must be an object');
});

const child = (id, parent, changes = {}) => {
  const definition = JSON.parse(example('SPFEVCID'));
  return { ...definition, id, parameters: { ...definition.parameters, parent }, ...changes };
};

it.each([
  [
    [child('A', 'B'), child('B', 'C'), child('C', 'A')],
    /0\.json, line 12, column 5: parameters.parent makes a cycle of parents: A → B → C → A/,
  ],
  [[child('A', 'A')], /cycle of parents: A → A/],
  [[child('A', 'B'), child('B', 'C'), child('C', 'B')], /1\.json.*B → C → B/],
  [[child('A', 'P'), child('A', 'Q')], /1\.json, line 2, column 3: id A is also the id in .*0\.json/],
  [
    [child('A', 'P', { calendar: 'XPAR' })],
    /calendar must be XNYS, XCME, XLON, SIFMA or a calendar that has been imported/,
  ],
  [[child('A', 'P', { baseDate: '2024-12-25' })], /baseDate must be an index day, but XNYS is closed on 2024-12-25/],
  [[child('A', 'P', { baseDate: '1999-03-01' })], /baseDate is before 2002-01-01/],
])('refuses a book whose definitions do not fit together: %#', async (definitions, message) => {
  const book = folderOf(Object.fromEntries(definitions.map((definition, n) => [`indexes/${n}.json`, definition])));
  await expect(readBook(book)).rejects.toThrow(message);
});
