export * from './delivery/deliver.command';
export * from './delivery/delivery.service';
export * from './delivery/destinations';
export * from './delivery/events';
export * from './dissemination.module';
export * from './files/daily-files';
export * from './files/read-files.query';
export * from './read-indicative.query';
