// Loaded on demand, so that other commands do not pay for it. The build resolves aliases in static imports only.
export { verifyExtract } from '@plumbline/extracts';
