import {
  type Check,
  type Definition,
  isRule,
  isTransform,
  isUserRule,
  type Step,
} from '../model/definition';
import type { Mode } from '../model/mode';
import { FAIL, type Reader } from '../model/run';
import { formOf, isCollection } from '../model/structure';

/** It passes FAIL on. */
export type Pipeline = Reader;

/** Runs steps in order, up to the first that fails. With `allErrors`, the built-in ones go on. */
export function pipelineOf(steps: readonly Step[], mode: Mode, allErrors?: boolean): Pipeline {
  const stages = (steps as readonly Step<unknown>[]).map((step) => stageOf(step, mode));
  return (input, run, depth) => {
    if (input === FAIL) return FAIL;
    let value = input;
    let isValid = true;
    for (let index = 0; index < stages.length; index++) {
      const step = steps[index] as Step;
      if (!isValid && isUserRule(step)) {
        if (step.transforms) break;
        continue;
      }
      const result = (stages[index] as Pipeline)(value, run, depth);
      if (result !== FAIL) value = result;
      else if (allErrors && !('isGate' in step) && !isTransform(step)) isValid = false;
      else return FAIL;
    }
    return isValid ? value : FAIL;
  };
}

function stageOf(step: Step<unknown>, mode: Mode): Pipeline {
  if ('clean' in step) return step.clean;
  if ('to' in step) return step.readerIn(mode);
  if ('apply' in step) {
    return (value, run) => {
      if (run.skipsUserCode && !step.isBuiltIn) return value;
      return run.mayGoOn() ? step.apply(value, run) : FAIL;
    };
  }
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

/** The smallest `max` of a collection. */
export function maxCheckOf(definition: Definition): Check<unknown> | undefined {
  if (!isCollection(definition) || formOf(definition) === 'tuple') return undefined;
  return definition.steps
    .filter((step): step is Check<unknown> => 'highest' in step)
    .sort((a, b) => Number(a.highest) - Number(b.highest))[0];
}
