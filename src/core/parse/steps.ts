import { isRule, type Step } from '../model/definition';
import { FAIL, type Run } from '../model/run';

type Pipeline = (value: unknown, run: Run) => unknown;

/** Runs steps in order, up to the first that fails. With `allErrors`, the built-in ones go on. */
export function pipelineOf(steps: readonly Step[], allErrors?: boolean): Pipeline {
  const stages = (steps as readonly Step<unknown>[]).map(stageOf);
  return (input, run) => {
    if (input === FAIL) return FAIL;
    let value = input;
    let isValid = true;
    for (let index = 0; index < stages.length; index++) {
      const step = steps[index] as Step;
      if (!isValid && isRule(step) && !step.isBuiltIn) {
        if (step.transforms) break;
        continue;
      }
      const result = (stages[index] as Pipeline)(value, run);
      if (result !== FAIL) value = result;
      else if (allErrors && !('isGate' in step)) isValid = false;
      else return FAIL;
    }
    return isValid ? value : FAIL;
  };
}

function stageOf(step: Step<unknown>): Pipeline {
  if ('clean' in step) return step.clean;
  if ('apply' in step) return (value, run) => (run.mayGoOn() ? step.apply(value, run) : FAIL);
  const { test } = step;
  return (value, run) => (test(value) ? value : run.fail(step));
}

/** Whether a value passes the built-in steps that stand before any transform. */
export function passesBuiltIns(steps: readonly Step[], input: unknown): boolean {
  let value = input as never;
  for (const step of steps) {
    if (isRule(step)) {
      if (step.transforms) break;
    } else if ('clean' in step) value = step.clean(value) as never;
    else if (!step.test(value)) return false;
  }
  return true;
}

/** The first `max` of a collection, unless a rule before it has to see all the items. */
export function maxSizeIn(steps: readonly Step[]): number | undefined {
  const first = steps.find((step) => isRule(step) || 'highest' in step);
  return first && 'highest' in first ? Number(first.highest) : undefined;
}
