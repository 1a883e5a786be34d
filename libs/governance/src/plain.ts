// What loads without a server, for checking an extract.
export * from './events';
export * from './oversight/events';
export * from './oversight/registers.aggregate';
export * from './proposals/governance-state';
export * from './proposals/proposal.aggregate';
export * from './reconciliation/events';
