import { isRule, type Step } from '../model/definition';
import { FAIL, type Run } from '../model/run';

type Pipeline = (value: unknown, run: Run) => unknown;

/** Runs steps in order, up to the first that fails. */
export function pipelineOf(steps: readonly Step[]): Pipeline {
  const stages = (steps as readonly Step<unknown>[]).map(stageOf);
  return (input, run) => {
    let value = input;
    for (const stage of stages) {
      if (value === FAIL) break;
      value = stage(value, run);
    }
    return value;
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
