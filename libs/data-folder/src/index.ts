export * from './data-folder';
export * from './embedded-postgres';
export * from './folder-lock';
export * from './secret-folder';
