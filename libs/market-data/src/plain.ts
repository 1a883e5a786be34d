// What loads without a server, for checking an extract.
export * from './blocks';
export * from './events';
export * from './view';
