export * from './access.module';
export * from './directory';
export * from './manage-users';
export * from './single-sign-on';
export * from './users';
