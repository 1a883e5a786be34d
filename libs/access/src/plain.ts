// What loads without a server, for checking an extract.
export * from './events';
