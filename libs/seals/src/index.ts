export * from './checkpoint';
export * from './key-chain';
export * from './merkle';
export * from './proofs';
export * from './signed-note';
export * from './verification';
