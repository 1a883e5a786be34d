export * from './events';
export * from './fact-store';
export * from './import-files';
export * from './importer';
export * from './list-observations';
export * from './market-data.module';
