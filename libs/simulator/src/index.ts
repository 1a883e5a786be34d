export * from './bond-book';
export * from './book-files';
export * from './demo-book';
export * from './equity-book';
export * from './fleet-book';
export * from './random';
export * from './volatility-book';
