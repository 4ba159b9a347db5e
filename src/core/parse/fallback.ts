import { rejectPromise } from '../checks/rules';
import { type Default, isTransform, type Step } from '../model/definition';
import type { Mode } from '../model/mode';
import { FAIL, type Reader } from '../model/run';
import { copyData } from '../values/copy';
import { isTooDeep } from './attempt';
import type { Pipeline } from './steps';

/** A fallback is a value of its own position, so it covers the steps up to the next transform. */
export function endOfFallback({ position }: Default, steps: readonly Step[]): number {
  const end = steps.findIndex((step, index) => index >= position && isTransform(step));
  return end < 0 ? steps.length : end;
}

/** Replaces what `read` rejects, and goes on with the steps that the fallback does not cover. */
export function withFallback(
  read: Reader,
  { value: literal, compute }: Default,
  runLater: Pipeline,
  mode: Mode,
): Reader {
  return (input, run, depth) => {
    const { issueCount, truncated, parent, key } = run;
    const mark = run.log.length;
    let value = read(input, run, depth);
    run.parent = parent;
    run.key = key;
    if (value === FAIL) {
      if (run.log.slice(mark).some(isTooDeep)) return FAIL;
      // The async rules inside the value go too.
      run.log.length = mark;
      run.issueCount = issueCount;
      run.truncated = truncated;
      if (compute && run.skipsUserCode) return Symbol();
      if (compute && !run.mayGoOn()) return FAIL;
      value = copyData(
        compute ? rejectPromise(compute(run.info()), 'fallback') : literal,
        mode.freeze,
      );
      if (value === undefined) run.noteDropped();
      if (value === null || value === undefined) return value;
    }
    return runLater(value, run, depth);
  };
}
