export * from './core/definition';
export * from './core/facts';
export * from './core/methodology';
export * from './core/rounding';
export * from './core/time-series';
export * from './core/trace';
export * from './registry';
export * from './validate-definition';
