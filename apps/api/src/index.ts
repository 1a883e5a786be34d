export * from './platform';
export * from './store';
export type { LogLevel } from './http/logging';
export type { Problem } from './http/problem';
export type { StreamLine } from './http/progress.interceptor';
