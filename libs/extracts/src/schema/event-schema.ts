import { ROLES, UserAdded, UserChanged, UserRevoked } from '@plumbline/access/plain';
import type { Cause } from '@plumbline/event-log/plain';
import { SigningKeyAdded } from '@plumbline/seals';
import { z } from 'zod';
import { type Described, described } from './described';
import { instant, object, position, text, texts } from './fields';
import { GOVERNANCE_SCHEMAS } from './governance-events';
import { INDEX_SCHEMAS } from './index-events';
import { MARKET_DATA_SCHEMAS } from './market-data-events';
import { RECONCILIATION_SCHEMA } from './reconciliation-events';

export const EVENT_SCHEMA_PAGE = 'docs/reference/extract-events.schema.json';

const name = text('The user name, as the `actor` of their events');
const user = {
  name,
  isRevoked: z.boolean().optional().describe('A user is revoked by `UserRevoked`, and not by this'),
  roles: z.array(z.enum(ROLES)).describe('All their roles from here on. A member of the committee has `committee`'),
  indexes: texts('For a subscriber: the indexes that it is entitled to').optional(),
  subject: text('The `sub` claim by which single sign-on knows them').optional(),
};

const DESCRIBED: readonly Described[] = [
  ...MARKET_DATA_SCHEMAS,
  ...INDEX_SCHEMAS,
  ...GOVERNANCE_SCHEMAS,
  RECONCILIATION_SCHEMA,
  described(SigningKeyAdded, {
    key: text('The public key, as NAME+ID+KEY').regex(/^[^\s+]+\+[0-9a-f]{8}\+[A-Za-z0-9+/]{44}$/),
    endorsement: text(
      'A signed note of two lines, `plumbline-next-key` and `key`, by the key before. The first key has none, nor one that replaces a lost key',
    ).optional(),
    reason: text('Why the key was changed').optional(),
  }),
  described(UserAdded, user),
  described(UserChanged, user),
  described(UserRevoked, { name }),
];

const cause = object<Cause>({
  command: text('The command that asked for the event'),
  id: text('Shared by all the events of one command'),
  position: position('Of the event that led to this one').optional(),
}).meta({ id: 'Cause', description: 'Why the event exists' });

const EVENT = z
  .union(
    DESCRIBED.map(({ type, data }) =>
      z
        .strictObject({
          type: z.literal(type.name),
          schemaVersion: z.literal(type.version),
          id: text("The event's own id"),
          stream: text("The stream's name"),
          streamVersion: position('Its number in its stream, from 1'),
          time: instant('When it was recorded, in UTC'),
          actor: text('The user in whose name it was recorded'),
          cause,
          data,
        })
        .meta({ id: type.name, description: type.meaning }),
    ),
  )
  .meta({ title: 'An event in a Plumbline extract', description: 'One line of events.jsonl' });

/**
 * The JSON Schema of a line of `events.jsonl`. A later release may add fields, so the published one allows others. The
 * closed one is for finding a field that is not described.
 */
export function eventSchema(fields: 'open' | 'closed' = 'open'): object {
  return z.toJSONSchema(EVENT, {
    override({ jsonSchema }) {
      if (fields === 'open' && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    },
  });
}
