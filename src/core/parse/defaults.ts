import { rejectPromise } from '../checks/rules';
import { DefinitionError } from '../issues/errors';
import { fieldOf } from '../issues/path';
import { isRule, isTransform, type Default, type Definition } from '../model/definition';
import type { Info } from '../model/info';
import type { Mode } from '../model/mode';
import { FAIL, Run, type Memo, type Reader } from '../model/run';
import { formOf, scalarOf } from '../model/structure';
import { copyData } from '../values/copy';
import { adopt, attempt, isTooDeep } from './attempt';
import { baseReaderOf } from './readers';
import { pipelineOf } from './steps';

/** Makes a fresh default, and puts it through the steps that were written after it. */
export function defaultReader(definition: Definition, fallback: Default, mode: Mode): Reader {
  const { value: literal, compute } = fallback;
  const runLaterSteps = pipelineOf(
    definition.steps.slice(fallback.position),
    mode,
    definition.allErrors,
  );
  let readValue: Reader | undefined;
  let constant: unknown;

  function make(run: Run, depth: number): unknown {
    const input = compute ? rejectPromise(compute(run.info()), 'default') : literal;
    readValue ??= valueReader(definition, fallback, mode);
    const outcome = attempt(readValue, input, run, depth, new Map() as Memo);
    if (outcome.value === FAIL && !outcome.log.some(isTooDeep)) {
      const failed = new Run();
      adopt(outcome, failed);
      throw new DefinitionError(`A field ${describeBadDefault(failed)}`);
    }
    if (!compute && scalarOf(definition) && typeof outcome.value !== 'object') {
      constant = outcome.value;
    }
    return adopt(outcome, run);
  }

  if (literal === null && definition.nullable) return () => null;
  return (_input, run, depth) => {
    if (compute && !run.mayGoOn()) return FAIL;
    // It stands for a value that may differ from every other.
    if (compute && run.skipsUserCode) return Symbol();
    const value = constant ?? make(run, depth);
    return value === null || value === undefined ? value : runLaterSteps(value, run, depth);
  };
}

/** Reading a default as input copies it, freezes it and fills in the defaults inside it. */
function valueReader(definition: Definition, { position }: Default, mode: Mode): Reader {
  const { kind, steps, nullable, optional } = definition;
  const earlier = steps.slice(0, position);
  if (formOf(definition) === 'opaque' || earlier.some(isTransform)) {
    return (value) => copyData(value, mode.freeze);
  }
  const read = baseReaderOf(kind, mode.with({ source: 'code' }));
  const runBuiltIns = pipelineOf(
    earlier.filter((step) => !isRule(step)),
    mode,
  );
  return (value, run, depth) =>
    (value === null && nullable) || (value === undefined && optional)
      ? value
      : runBuiltIns(read(value, run, depth), run, depth);
}

/** What is wrong with a literal default, where no code of the user's has to run to find out. */
export function literalDefaultMistake(definition: Definition, mode: Mode): string | undefined {
  const { default: fallback, steps } = definition;
  if (!fallback || fallback.compute) return undefined;
  const firstTransform = steps.findIndex(isTransform);
  const position = Math.max(fallback.position, firstTransform < 0 ? steps.length : firstTransform);
  const run = new Run();
  valueReader(definition, { position }, mode)(fallback.value, run, 0);
  return run.issueCount > 0 ? describeBadDefault(run) : undefined;
}

function describeBadDefault(run: Run): string {
  const reasons = run
    .issues(undefined)
    .map(({ path, message }) => `${fieldOf(path) || 'it'} ${message}`);
  return `has a default that does not fit: ${reasons.join('; ')}`;
}

/** The argument of `default` or `fallback`, after so many steps. */
export const defaultOf = (given: unknown, position: number): Default =>
  typeof given === 'function'
    ? { compute: given as (info: Info) => unknown, position }
    : { value: snapshot(given), position };

/** Whether a function of the user's may supply the value. */
export const computesValue = ({ default: filling, fallbacks = [] }: Definition): boolean =>
  [filling, ...fallbacks].some((source) => source?.compute);

/** A literal default as it is now, whatever its owner does to it later. */
export const snapshot = (value: unknown): unknown => copyData(value, false);

/** Whether a value holds an instance that can be neither copied nor trusted to stay as it is. */
export function holdsMutableInstance(value: unknown): boolean {
  const instances: object[] = [];
  copyData(value, false, (instance) => instances.push(instance));
  return !instances.every(Object.isFrozen);
}
