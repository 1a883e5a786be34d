export * from './access.module';
export * from './directory';
export * from './events';
export * from './list-users.query';
export * from './manage-user.command';
export * from './mint-token.command';
export * from './single-sign-on';
export * from './users.aggregate';
