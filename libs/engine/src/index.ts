export * from './backtest';
export * from './catalogue';
export * from './fact-sheet';
export * from './key-dates';
export * from './known-facts';
export * from './needs';
export * from './run';
export * from './step';
export { termsOf } from './securities';
