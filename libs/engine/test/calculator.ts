const FUNCTIONS = {
  sqrt: Math.sqrt,
  abs: Math.abs,
  min: Math.min,
  max: Math.max,
  // The nudge stands in for a person, who sees 1.005 where a double holds 1.00499….
  round: (value, places) =>
    (Math.sign(value) * Math.round(Math.abs(value) * 10 ** places * (1 + 1e-15))) / 10 ** places,
};

/** What an analyst does with a calculator: works out a printed formula, knowing nothing of the code. */
export function workOut(working) {
  const expression = working.replaceAll('×', '*').replaceAll('−', '-').replaceAll('^', '**');
  return new Function(...Object.keys(FUNCTIONS), `return ${expression}`)(...Object.values(FUNCTIONS));
}

/** Checks every step that is not a sum over a table, and returns how many there were. */
export function redo(trace) {
  const steps = trace.filter(({ kind, working }) => kind === 'step' && !working.includes('Σ'));
  for (const { symbol, working, value } of steps) {
    const error = Math.abs(workOut(working) - Number(value)) / Math.max(Math.abs(Number(value)), 1e-3);
    if (!(error < 1e-11)) throw new Error(`${symbol}: ${working} is ${workOut(working)}, not ${value}`);
  }
  return steps.length;
}
