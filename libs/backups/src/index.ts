export * from './backup-file';
export * from './check-backup';
