import type { ReactNode } from 'react';
import { command, type Schema } from '../api/client';
import { PUBLIC_READERS, type Role, useList, useMay } from '../api/hooks';
import { type Action, Field, Form, type Submission } from '../parts/form';
import { words } from '../parts/format';
import { Badges, Loaded, Page, Section } from '../parts/layout';
import { Table } from '../parts/table';

const ROLES: readonly Role[] = ['admin', ...PUBLIC_READERS];

function grantOf({ data, given }: Submission): Schema<'GrantRequest'> {
  const indexes = given('indexes');
  return {
    roles: ROLES.filter((role) => data.has(role)),
    indexes: indexes === undefined ? undefined : words(indexes),
    subject: given('subject'),
  };
}

const shown = ({ name, token }: Schema<'UserWithToken'>): string =>
  `The token of ${name}, shown only this once: ${token}`;

const add: Action = async (sent) =>
  shown(await command('/v1/users', {}, { name: sent.text('name'), ...grantOf(sent) }));
const change: Action = async (sent) =>
  `${(await command('/v1/users/{name}/grants', { name: sent.text('name') }, grantOf(sent))).name} is changed.`;
const renew: Action = async ({ text }) => shown(await command('/v1/users/{name}/tokens', { name: text('name') }, {}));
const revoke: Action = async ({ text }) => {
  const name = text('name');
  if (!confirm(`Revoke ${name}? This cannot be undone.`)) return null;
  await command('/v1/users/{name}/revocation', { name }, undefined);
  return `${name} is revoked.`;
};

export function Users(): ReactNode {
  const [isAdmin, users] = [useMay('admin'), useList('/v1/users')];
  const active = users.data?.filter(({ isRevoked }) => !isRevoked).map(({ name }) => name) ?? [];
  return (
    <Page title="Users">
      <Loaded query={users}>
        {(rows) => (
          <Table
            label="Users"
            rows={rows}
            columns={[
              [
                'Name',
                (row) => (
                  <>
                    {row.name} <Badges of={[row.isRevoked && 'revoked']} />
                  </>
                ),
              ],
              ['Roles', (row) => row.roles.join(', ')],
              ['Entitled to', (row) => row.indexes?.join(', '), 'prose'],
              ['Sign-on subject', (row) => row.subject],
            ]}
          />
        )}
      </Loaded>
      {isAdmin && (
        <>
          <Section title="Add a user, or replace what one may do">
            <Form actions={{ Add: add, Replace: change }}>
              <Field name="name" label="Name" />
              <Field name="indexes" label="A subscriber's indexes" optional />
              <Field name="subject" label="Sign-on subject" optional />
              <fieldset>
                <legend>Roles</legend>
                {ROLES.map((role) => (
                  <Field key={role} name={role} label={role} type="checkbox" />
                ))}
              </fieldset>
            </Form>
          </Section>
          <Section title="Tokens">
            <Form actions={{ 'Issue a new token': renew, Revoke: revoke }}>
              <Field name="name" label="User" options={active} />
            </Form>
          </Section>
        </>
      )}
    </Page>
  );
}
