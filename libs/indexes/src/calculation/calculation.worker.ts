export { runIndex as default } from '@plumbline/engine';
