import { publicBase } from './public-base';

const shown = { decimals: 2, parameters: { rate: 0.01, days: 360 } };
const secret = { decimals: 4, parameters: { rate: 0.07, days: 360, floor: 5 } };

it('keeps a key that only the secret version changes equal to the proposal, so that no change shows', () => {
  const proposed = { ...secret, parameters: { ...secret.parameters, days: 365 } };
  expect(publicBase(secret, shown, proposed)).toEqual(secret);
});

it('gives the public value of a key that both change, and none where there is none', () => {
  const proposed = { decimals: 4, parameters: { rate: 0.02, days: 360, floor: 6 } };
  expect(publicBase(secret, shown, proposed)).toStrictEqual({ decimals: 4, parameters: { rate: 0.01, days: 360 } });
});
