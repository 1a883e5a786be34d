export * from './delivery-runner';
export * from './scheduler';
export * from './worker';
export * from './worker.module';
