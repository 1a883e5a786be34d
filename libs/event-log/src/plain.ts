// What loads without a server, for checking an extract.
export * from './canonical-json';
export * from './event';
export * from './event-log';
export * from './event-reader';
