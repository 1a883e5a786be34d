export * from './check-seals';
export * from './checkpoint';
export * from './key-chain';
export * from './merkle';
export * from './proofs';
export * from './signed-note';
export * from './vault';
export * from './verification';
