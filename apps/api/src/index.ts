export * from './platform';
export type { LogLevel } from './http/logging';
export type { Problem } from './http/problem';
export type { StreamLine } from './http/progress.interceptor';
