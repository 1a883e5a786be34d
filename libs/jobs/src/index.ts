export * from './job';
export * from './job-runner';
export * from './jobs';
export * from './jobs.module';
export * from './migrations';
export * from './repeat';
