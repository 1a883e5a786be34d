import { Refusal } from '@plumbline/refusal';

/** What `verify` found. Checks stop at the first thing that differs. */
export interface Verification {
  /** One sentence for each check that held. */
  readonly passed: readonly string[];
  /** What could not be checked. */
  readonly warnings: readonly string[];
  readonly failure?: string;
}

/** Something that is not as it was sealed or published. */
export class Discrepancy extends Refusal {
  constructor(reason: string) {
    super('conflict', reason);
  }
}

export interface Findings {
  readonly passed: string[];
  readonly warnings: string[];
}

/** Runs checks. A refusal of any kind ends them, and is their failure. */
export async function verifying(checks: (findings: Findings) => Promise<void>): Promise<Verification> {
  const findings: Findings = { passed: [], warnings: [] };
  try {
    await checks(findings);
    return findings;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ...findings, failure: error.message };
  }
}
