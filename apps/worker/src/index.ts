export * from './delivery-runner';
export * from './worker.module';
