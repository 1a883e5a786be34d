// What loads without a server, for checking an extract.
export * from './events';
export * from './publication/publication-events';
export * from './calculation/replay';
export * from './calculation/state-digest';
