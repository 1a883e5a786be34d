export * from './audit.module';
export * from './list-events';
export * from './read-event';
export * from './resolve-moment';
