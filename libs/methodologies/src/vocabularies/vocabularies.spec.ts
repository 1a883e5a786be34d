import { COUNTRIES } from './countries';
import { DefinitionList } from './definition-list';
import { FEATURE_SPELLINGS, IMPLIED_FEATURES } from './feature-spellings';
import { FEATURES } from './features';
import { commonSpelling, companyKey, issuerKey, sectorKey } from './names';
import { SIZES } from './sizes';

function verdict(vocabulary, text, items, others?) {
  const list = new DefinitionList(vocabulary, items, others);
  const values = text.split(';').map((each) => list.read(each));
  if (list.matchedBy(values).length > 0) return 'listed';
  return values.some(({ unknown }) => unknown.length > 0) ? 'unknown' : 'not listed';
}

describe('features', () => {
  const RULEBOOK = {
    'rule-144a': ['144A', 'Rule 144A', '144-a', 'RULE_144A', '144A for life', '144A/Reg S', '144A Senior Notes'],
    'reg-s': ['Reg S', 'REGS', 'Reg. S', 'Reg/S', 'Regulation S', '144A/RegS', '144A & Reg S'],
    'private-placement': ['Private Placement', 'PRIV PLACEMENT', 'non-SEC registered'],
    eurodollar: ['Euro-Dollar', 'Eurobond'],
    'euro-mtn': ['EMTN', 'Euro MTN', 'EuroMTN', 'euro medium-term note'],
    retail: ['Retail bonds', 'InterNotes'],
    floating: ['FRN', 'floater', 'Floating Rate Note', 'fix-to-float', 'FXD-FRN', 'fixed/floating', 'callable,frn'],
    'zero-coupon': ['Zero', 'zero cpn'],
    convertible: ['conv', 'CoCo', 'exchangeable', 'callable conv', 'AT1'],
    warrant: ['cum-warrant', 'ex warrants'],
    'single-cash-flow': ['one cash flow only'],
    'index-linked': ['inflation-linked', 'linker', 'CPI linked'],
    guaranteed: ['FDIC', 'TLGP', 'govt guaranteed'],
    perpetual: ['perp', 'Perp.', 'Trust Preferred', 'undated', 'mtn | perp'],
    'tax-exempt': ['tax free', 'non-taxable'],
  };
  const excluded = Object.keys(RULEBOOK);

  it.each(Object.entries(RULEBOOK))('finds %s in its usual spellings', (feature, spellings) => {
    expect(spellings.filter((text) => verdict(FEATURES, text, [feature]) !== 'listed')).toEqual([]);
  });

  it.each([
    ...['fixed', 'Callable', 'step-up', 'Step Up', 'event-driven', 'rating-driven', 'registration-driven', 'MTN'],
    ...['amortising', 'sinkable', 'sinking fund', 'make-whole call', 'Sr Unsecured', 'non-convertible', 'n/a', '-'],
    ...['company guaranteed', 'senior non-preferred', 'PIK'],
  ])('knows %s, and finds nothing excluded in it', (text) => {
    expect(verdict(FEATURES, text, excluded)).toBe('not listed');
  });

  it.each(['hybrid', 'non-144a', 'formerly 144a', 'callable, flaoting', 'callable/xyz', '#N/A', '?', 'constructor'])(
    'does not guess at %s',
    (text) => expect(verdict(FEATURES, text, excluded)).toBe('unknown'),
  );

  it.each([
    ['rule-144a', ['144a'], [], 'listed'],
    ['reg-s', ['144a/reg s'], [], 'listed'],
    ['floating', ['fix-to-float'], [], 'not listed'],
    ['senior unsecured', ['senior-secured'], [], 'not listed'],
    ['secured;sr', ['senior-secured'], [], 'listed'],
    ['debenture', ['debenture'], [], 'listed'],
    ['Bail In', ['bail-in'], [], 'listed'],
    ['bail in', ['bail-in'], ['bailin'], 'listed'],
    ['callable bail in', ['floating'], ['bail-in'], 'not listed'],
    ['bail-in frn', ['floating'], ['bail-in'], 'listed'],
    ['frn', ['floating'], ['frn'], 'listed'],
    ['fxd-frn', ['floating'], ['fix-to-float'], 'not listed'],
  ])('reads %s against %j, with the others %j, as %s', (text, items, others, expected) => {
    expect(verdict(FEATURES, text, items, others)).toBe(expected);
  });

  it('gives no spelling to two features, and implies only features that it has', () => {
    const keys = Object.entries(FEATURE_SPELLINGS).flatMap(([term, others]) => [
      ...new Set([term, ...others].map((each) => FEATURES.keyOf(each))),
    ]);
    expect(keys.filter((key, at) => keys.indexOf(key) !== at)).toEqual([]);
    expect(Object.keys(FEATURE_SPELLINGS)).toEqual(expect.arrayContaining(Object.entries(IMPLIED_FEATURES).flat(2)));
  });
});

it.each([
  ...['Mid Cap', 'MidCap', 'mid-cap', 'Medium', 'MID_CAP', 'Mid-Capitalization', 'Large Cap', 'Mega Cap'].map(
    (text) => [text, 'listed'],
  ),
  ...['Small Cap', 'micro'].map((text) => [text, 'not listed']),
  ...['smid', 'large/mid', 'cap', '2'].map((text) => [text, 'unknown']),
])('reads the size %s as %s among large and medium', (text, expected) => {
  expect(verdict(SIZES, text, ['large-cap', 'medium'])).toBe(expected);
});

it('leaves out a size that is declared as another', () => {
  expect(['SMID cap', 'mega'].map((text) => verdict(SIZES, text, ['large'], ['smid', 'mega']))).toEqual([
    'not listed',
    'not listed',
  ]);
});

it('knows the assigned country codes, and those that a definition declares', () => {
  const verdicts = ['GB', 'XK', 'IE', 'EU', 'EN'].map((code) => verdict(COUNTRIES, code, ['UK', 'XK'], ['EU']));
  expect(verdicts).toEqual(['listed', 'listed', 'not listed', 'not listed', 'unknown']);
});

describe('names', () => {
  it.each([
    ['Acme Corp', 'ACME  CORPORATION'],
    ['Acme, Inc.', 'ACME INCORPORATED'],
    ['Birch & Cole Co', 'Birch and Cole Company'],
    ['The Acme Group, Inc.', 'ACME GROUP INC/THE'],
    ['Acme Company (The)', 'ACME CO'],
    ['Société Ørsen S.A.', 'SOCIETE ORSEN SA'],
    ["O'Dell-Smith L.L.C.", 'ODELL SMITH LLC'],
    ['Acme Bank, National Association', 'ACME BANK NA'],
    ['ACME CORP/THE MTN', 'ACME CORP (FXD-FRN) MTN'],
    ['ACME PLC FXD-TO-FLT', 'Acme Public Limited Company'],
    ['ACME AG (LONDON BRANCH)', 'Acme AG'],
  ])('takes %s and %s for one issuer', (one, other) => expect(issuerKey(one)).toBe(issuerKey(other)));

  it.each([
    ['Acme Finance (USA) Ltd', 'Acme Finance (USA) plc'],
    ['Acme', 'Acme Co'],
    ['Acme Capital Inc', 'Acme Inc'],
    ['Acme Finance II LLC', 'Acme Finance III LLC'],
    ['Acme Power Co (Minnesota)', 'Acme Power Co (Wisconsin)'],
    ['Trust 2021-11', 'Trust 20211-1'],
    ['MTN Group', 'Group'],
    ['青空銀行', '若葉銀行'],
    ['*', '**'],
  ])('keeps %s and %s apart', (one, other) => expect(issuerKey(one)).not.toBe(issuerKey(other)));

  it('joins share classes and sectors', () => {
    expect(companyKey('Acme plc Class A')).toBe(companyKey('ACME P.L.C. (Class B)'));
    expect(sectorKey('Oil & Gas')).toBe(sectorKey('oil and gas'));
    expect(sectorKey('Health Care')).toBe(sectorKey('Healthcare'));
  });

  it('picks one spelling, whatever the order', () => {
    const names = ['Acme Corp', 'ACME CORP', 'acme corp.'];
    const picked = [names, names.toReversed()].map((each) => commonSpelling(each, issuerKey)('Acme Corp'));
    expect(picked).toEqual(['ACME CORP', 'ACME CORP']);
  });
});
