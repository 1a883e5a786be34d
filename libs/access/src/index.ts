export * from './access.module';
export * from './directory';
export * from './users';
