// What loads without a server, for checking an extract.
export * from './events';
export * from './facts/view';
export * from './imports/numbering';
export * from './imports/parts';
export * from './read-model/blocks';
