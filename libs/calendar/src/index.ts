export * from './calendar';
export * from './day';
export * from './exchanges';
export * from './instant';
export * from './time-zone';
export * from './weekdays';
