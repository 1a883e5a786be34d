import { specFor } from '../../event-log/test/given';
import { type Grant, type Role, TokenIssued, UserAdded, UserChanged, UserRevoked } from './events';
import { decideUser, evolveUsers, NO_USERS, OWNER, type UserCommand } from './users.aggregate';

const given = specFor((events) => [UserAdded.of(OWNER), ...events].reduce(evolveUsers, NO_USERS));

const NOW = '2024-09-18T12:00:00.000Z';
const AUDITOR: Grant = { roles: ['auditor'] };

const added = (name, grant = AUDITOR) => UserAdded.of({ name, ...grant });
const revoked = (name) => UserRevoked.of({ name });
const ask =
  (command: UserCommand, actor = 'owner') =>
  (users) =>
    decideUser(users, command, actor, new Date(NOW));
const add = (name, grant = AUDITOR, expires?) => ask({ action: 'add', name, grant, expires });
const change = (name, roles: Role[], actor?) => ask({ action: 'change', name, grant: { roles } }, actor);
const everyCommandOn = (name) => [
  change(name, ['committee']),
  ask({ action: 'revoke', name }),
  ask({ action: 'issue-token', name }),
];

describe('a new user', () => {
  it('gets a token, and each role once, in a fixed order', () => {
    given()
      .when(add('ann', { roles: ['auditor', 'admin', 'auditor'] }))
      .thenEvents(added('ann', { roles: ['admin', 'auditor'] }), TokenIssued.of({ name: 'ann' }));
  });

  it.each(["Zoë O'Neil Jr.", 'ann@example.com', 'x'.repeat(64)])('may be called %s', (name) => {
    given().when(add(name)).thenEvents(added(name), TokenIssued.of({ name }));
  });

  it.each(['<b>', '', ' ann', 'ann ', 'x'.repeat(65)])('may not be called "%s"', (name) => {
    given().when(add(name)).thenRefused('invalid', "a user's name has 1 to 64 letters");
  });

  it.each(['leaver', 'Leaver', 'ｌeaver'])('may not be called %s once a leaver has had that name', (name) => {
    given(added('leaver'), revoked('leaver'))
      .when(add(name))
      .thenRefused('conflict', 'there is already a user called leaver');
  });
});

describe('roles', () => {
  it('keep oversight apart from operations', () => {
    given()
      .when(add('both', { roles: ['oversight', 'operator'] }))
      .thenRefused('invalid', 'oversight must be independent');
    given(added('ann'))
      .when(change('ann', ['operator', 'oversight']))
      .thenRefused('invalid', 'oversight must be independent');
  });

  it('entitle only a subscriber to particular indexes', () => {
    const grant: Grant = { roles: ['subscriber'], indexes: ['P'] };
    given()
      .when(add('fund', grant))
      .thenEvents(added('fund', grant), TokenIssued.of({ name: 'fund' }));
    given()
      .when(add('ann', { ...AUDITOR, indexes: ['P'] }))
      .thenRefused('invalid', 'only a subscriber is entitled');
  });

  it("put an admin on the committee only by another admin's hand", () => {
    const roles: Role[] = ['admin', 'committee'];
    const admin = given(added('ann', { roles: ['admin'] }));
    admin.when(change('ann', roles, 'ann')).thenRefused('forbidden', 'an admin cannot give itself the role committee');
    admin.when(change('ann', roles, 'owner')).thenEvents(UserChanged.of({ name: 'ann', roles }));
  });

  it('let an admin who is on the committee change its other roles', () => {
    given(added('ann', { roles: ['admin'] }), UserChanged.of({ name: 'ann', roles: ['admin', 'committee'] }))
      .when(change('ann', ['committee'], 'ann'))
      .thenEvents(UserChanged.of({ name: 'ann', roles: ['committee'] }));
  });
});

it('lets a subject of single sign-on be one user at a time', () => {
  const grant = { ...AUDITOR, subject: 'person-7' };
  given(added('ann', grant)).when(add('bob', grant)).thenRefused('conflict', 'that subject already signs in as ann');
  given(added('ann', grant))
    .when(ask({ action: 'change', name: 'ann', grant }))
    .thenEvents(UserChanged.of({ name: 'ann', ...grant }));
  given(added('ann', grant), revoked('ann'))
    .when(add('bob', grant))
    .thenEvents(added('bob', grant), TokenIssued.of({ name: 'bob' }));
});

it('issues a token only if it expires after now', () => {
  const issue = (expires) => ask({ action: 'issue-token', name: 'ann', expires });
  const expires = '2024-09-18T12:00:00.001Z';
  given(added('ann'))
    .when(issue(expires))
    .thenEvents(TokenIssued.of({ name: 'ann', expires }));
  given(added('ann')).when(issue(NOW)).thenRefused('invalid', 'which is past');
  given()
    .when(add('late', AUDITOR, '2020-01-01T00:00:00Z'))
    .thenRefused('invalid', 'which is past');
});

it('revokes a user for good', () => {
  given(added('ann'))
    .when(ask({ action: 'revoke', name: 'ann' }))
    .thenEvents(revoked('ann'));
  for (const command of everyCommandOn('ann'))
    given(added('ann'), revoked('ann')).when(command).thenRefused('conflict', 'ann has been revoked');
});

it('does nothing to the owner, or to a user that it does not know', () => {
  for (const command of everyCommandOn('owner'))
    given().when(command).thenRefused('forbidden', 'the owner belongs to the data folder');
  for (const command of everyCommandOn('ann'))
    given().when(command).thenRefused('not-found', 'there is no user called "ann"');
});
