import type { ContestedProForma, IndexRules } from '@plumbline/engine';

/** Proposals are governance's, which lies above this module, so it provides this port. Nothing starts without it. */
export abstract class ContestedProFormas {
  /** The pro-formas that an open restatement would decide again. */
  abstract of(rules: IndexRules, knownAt: number): Promise<ContestedProForma[]>;
}
