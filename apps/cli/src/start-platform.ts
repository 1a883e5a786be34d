// Loaded only when this process must run the platform, so that other commands never pay for Nest.
export { OpenStore, Platform } from '@plumbline/api';
