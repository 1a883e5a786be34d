import type { LoggedEvent } from '@plumbline/event-log/plain';
import { Members } from './members';

it('takes a person for a member only between their appointment and its end', () => {
  const user = (position, type, roles?) => ({ position, type, data: { name: 'first', roles } }) as LoggedEvent;
  const users = [
    user(10, 'UserAdded', ['auditor']),
    user(20, 'UserChanged', ['committee']),
    user(30, 'UserChanged', ['committee', 'auditor']),
    user(40, 'UserChanged', ['auditor']),
    user(50, 'UserChanged', ['committee']),
    user(60, 'UserRevoked'),
  ];
  const members = new Members([{ type: 'VoteCast', actor: 'first' } as LoggedEvent], new Map([['users', users]]));
  const appointed = [5, 15, 25, 35, 45, 55, 65].map((at) => members.appointmentOf('first', at)?.position);
  expect(appointed).toEqual([undefined, undefined, 20, 20, undefined, 50, undefined]);
  expect(members.appointmentOf('second', 25)).toBeUndefined();
});
