export * from './backtest';
export * from './catalogue';
export * from './fact-sheet';
export * from './known-facts';
export * from './needs';
export * from './run';
export * from './step';
