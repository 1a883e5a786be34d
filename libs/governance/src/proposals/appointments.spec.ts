import { UserAdded, UserChanged } from '@plumbline/access';
import { logged } from '../../../event-log/test/given';
import { appointmentFor } from './appointments';

const on = (date, actor, type, roles, name = 'first') => ({ ...type.of({ name, roles }), actor, time: date });
const USERS = logged([
  on('2024-01-01', 'owner', UserAdded, ['auditor']),
  on('2024-02-01', 'admin-1', UserChanged, ['committee']),
  on('2024-03-01', 'admin-2', UserChanged, ['committee', 'auditor']),
  on('2024-03-02', 'admin-2', UserAdded, ['committee'], 'second'),
  on('2024-04-01', 'admin-2', UserChanged, ['auditor']),
  on('2024-05-01', 'admin-3', UserChanged, ['committee']),
]);

it.each([
  ['2024-03-15', 'admin-1', '2024-02-01'],
  ['2024-05-15', 'admin-3', '2024-05-01'],
])('finds who gave the role under which a vote of %s was cast', (time, appointedBy, appointedAt) => {
  expect(appointmentFor({ actor: 'first', time }, USERS)).toEqual({ appointedBy, appointedAt });
});
