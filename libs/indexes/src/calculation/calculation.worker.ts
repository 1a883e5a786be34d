export { runWithDigests as default } from './state-digest';
