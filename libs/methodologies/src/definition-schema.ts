import { z } from 'zod';
import PARAMETER_DESCRIPTIONS from './parameter-descriptions.json';
import { METHODOLOGY_NAMES, methodologyOf } from './registry';
import { envelopeSchema } from './validate-definition';

export type JsonSchema = z.core.JSONSchema.BaseSchema;

/** By key, with a dot before a key inside another. */
type Descriptions = Readonly<Record<string, string>>;

const ENVELOPE_DESCRIPTIONS: Descriptions = {
  $schema: 'Where an editor finds this schema. Plumbline ignores it.',
  id: "The index's id. It is also its ticker, unless the parameters name tickers.",
  name: "The index's name",
  rics: 'By ticker, its Reuters Instrument Code',
  methodology: 'How the index is calculated. It decides which parameters there are.',
  revision: 'The revision of the calculation. A new index gets the newest.',
  readsTickers: "Whether a volatility methodology reads another index's published levels where it names a ticker",
  currency: "The three-letter code of the index's currency",
  calendar: 'XNYS, XCME, XLON, SIFMA, or a calendar that has been imported',
  baseDate: 'The first index day, as YYYY-MM-DD',
  baseValue: 'The level on the base date',
  decimals: 'The number of decimal places in a published level',
  tick: 'Levels are published as the nearest multiple of it, such as 0.05',
  carryForwardDays: 'For how many index days in a row the last price may stand in for a missing one',
  parameters: "The methodology's settings. Rates, weights and volatilities are fractions, so 0.15 is 15%.",
  governance: 'Settings for the committee and for the checks of a live day. A back-test ignores them.',
  'governance.quorum': 'How many votes approve a proposal, or reject it',
  'governance.rebalanceApproval': 'Whether each live rebalance needs a vote, or all have standing approval',
  'governance.moveTolerance':
    'The largest move of a price, as a fraction, that a live day takes without a confirmation',
  'governance.tolerances': 'The limits for other inputs, and for the level',
  'governance.fourEyes': 'Whether whoever imported a figure is barred from confirming it',
  'governance.reconciliation': 'The outside series that live levels are compared with',
  'governance.restatement': 'How large and how recent an error must be for a restatement to be recommended',
  'governance.consultationDays': 'For how many days a material change is open to comment',
};

/**
 * The JSON Schema of a definition, for editors. It comes from the checks themselves, less those that JSON Schema cannot
 * state, such as one key's bearing on another.
 */
export function definitionSchema(): JsonSchema {
  const byMethodology: Readonly<Record<string, Descriptions>> = PARAMETER_DESCRIPTIONS;
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Plumbline index definition',
    ...described(envelopeSchema, ENVELOPE_DESCRIPTIONS),
    allOf: METHODOLOGY_NAMES.map((methodology) => ({
      if: { properties: { methodology: { const: methodology } }, required: ['methodology'] },
      then: {
        properties: {
          parameters: described(methodologyOf({ methodology }).definition.parameters, byMethodology[methodology] ?? {}),
        },
      },
    })),
  };
}

function described(type: z.ZodType, descriptions: Descriptions): JsonSchema {
  const schema = JSON.parse(JSON.stringify(z.toJSONSchema(type, { io: 'input', target: 'draft-7' }))) as JsonSchema;
  delete schema.$schema;
  describeKeys(schema, descriptions, '');
  return schema;
}

function describeKeys(
  { properties = {}, items, anyOf = [], oneOf = [] }: JsonSchema,
  descriptions: Descriptions,
  prefix: string,
): void {
  for (const [key, inner] of Object.entries(properties)) {
    if (typeof inner === 'boolean') continue;
    const description = descriptions[prefix + key];
    if (description !== undefined) inner.description = description;
    describeKeys(inner, descriptions, `${prefix}${key}.`);
  }
  for (const inner of [...[items ?? []].flat(), ...anyOf, ...oneOf])
    if (typeof inner !== 'boolean') describeKeys(inner, descriptions, prefix);
}
