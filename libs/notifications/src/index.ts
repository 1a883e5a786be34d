export { CHANNELS, type RecipientOutcome } from './channels/recipients';
export * from './notifications.module';
export * from './sending/notifier';
export * from './sending/notify.command';
export * from './sending/send-test.command';
export * from './settings/settings-file';
