import type { ComponentType } from 'react';
import { PUBLIC_READERS, READERS, type Role } from '../api/hooks';
import { Compare, EventPage, Trail, Verify } from '../pages/audit';
import { Extracts, Files } from '../pages/downloads';
import { ExplanationPage } from '../pages/explanation';
import { IndexPage, StatementPage } from '../pages/index-page';
import { Operate } from '../pages/operate';
import { ProposalGroupPage } from '../pages/proposal-group';
import { Inbox, ProposalPage } from '../pages/proposals';
import { Propose } from '../pages/propose';
import { Announcements, Consultations } from '../pages/public';
import { Communications, Complaints } from '../pages/registers';
import { Today } from '../pages/today';
import { Users } from '../pages/users';

export interface View {
  readonly path: string;
  readonly page: ComponentType;
  /** This only spares people what would be refused. The API decides. */
  readonly roles: readonly Role[];
  /** Its name in the menu, if it is there. */
  readonly name?: string;
  /** It is all actions, so it has no past. */
  readonly isNowOnly?: boolean;
}

export const VIEWS: readonly View[] = [
  { path: '/', page: Today, roles: PUBLIC_READERS, name: 'Today' },
  { path: '/indexes/:name', page: IndexPage, roles: PUBLIC_READERS },
  { path: '/indexes/:ticker/:date', page: ExplanationPage, roles: READERS },
  { path: '/statements/:index', page: StatementPage, roles: PUBLIC_READERS },
  { path: '/operate', page: Operate, roles: ['operator'], name: 'Import and publish', isNowOnly: true },
  { path: '/proposals', page: Inbox, roles: READERS, name: 'Proposals' },
  { path: '/proposals/:id', page: ProposalPage, roles: READERS },
  { path: '/proposals/:id/group', page: ProposalGroupPage, roles: READERS },
  { path: '/propose', page: Propose, roles: ['operator', 'committee'], isNowOnly: true },
  { path: '/announcements', page: Announcements, roles: PUBLIC_READERS, name: 'Announcements' },
  { path: '/consultations', page: Consultations, roles: PUBLIC_READERS, name: 'Consultations' },
  { path: '/files', page: Files, roles: PUBLIC_READERS, name: 'Files' },
  { path: '/trail', page: Trail, roles: READERS, name: 'Audit trail' },
  { path: '/events/:position', page: EventPage, roles: READERS },
  { path: '/compare', page: Compare, roles: READERS, name: 'Compare' },
  { path: '/verify', page: Verify, roles: ['auditor', 'oversight'], name: 'Verification' },
  { path: '/extracts', page: Extracts, roles: ['auditor', 'oversight', 'regulator'], name: 'Extracts' },
  { path: '/complaints', page: Complaints, roles: READERS, name: 'Complaints' },
  { path: '/communications', page: Communications, roles: READERS, name: 'Communications' },
  { path: '/users', page: Users, roles: ['admin', ...READERS], name: 'Users' },
];
