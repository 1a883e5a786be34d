export * from './delivery/courier';
export * from './delivery/deliver';
export * from './delivery/destinations';
export * from './dissemination.module';
export * from './files/daily-files';
export * from './indicative';
export * from './read-files';
