export * from './book-files';
export * from './demo-book';
export * from './random';
export * from './volatility-book';
