import { BLANK_VALUE, REQUIRED } from '../issues/common';
import { takesDigits, tryJson } from '../json/input';
import {
  type Check,
  type Definition,
  isRequired,
  isUserRule,
  nativeInputsOf,
  ownMode,
} from '../model/definition';
import { EmbeddedJson } from '../model/embedded';
import type { InputType, Kind } from '../model/kind';
import { cachedByMode, type Mode } from '../model/mode';
import { FAIL, type Reader, type Run } from '../model/run';
import { formOf, listOf, scalarOf } from '../model/structure';
import { BARE, issueOfMarker, unwrap } from '../text/markers';
import { defaultReader } from './defaults';
import { endOfFallback, withFallback } from './fallback';
import { withOwnMessages } from './own-messages';
import { maxCheckOf, passesBuiltIns, type Pipeline, pipelineOf } from './steps';

/** The one closure that gives a type its meaning: absence, null, text, the base type, the steps. */
export const fullReaderOf = cachedByMode((definition: Definition, mode) =>
  buildReader(definition, ownMode(definition, mode)),
);

/** The reader of a base type alone. */
export const baseReaderOf = cachedByMode((kind: Kind, mode) => kind.reader(mode));

function buildReader(definition: Definition, mode: Mode): Reader {
  const { nullable, missingValues, messages } = definition;
  const readValue = valueReader(definition, mode);
  const readMissing = missingReader(definition, mode);
  const readPlain: Reader = (input, run, depth) => {
    if (input === undefined) return readMissing(input, run, depth);
    return input === null && nullable ? null : readValue(input, run, depth);
  };
  const readAsMissing: Reader = (_input, run, depth) => {
    const value = readMissing(undefined, run, depth);
    if (value === undefined) run.noteDropped();
    return value;
  };
  const readSent = mode.isText ? textReader(definition, mode, readPlain, readAsMissing) : readPlain;
  const read: Reader = missingValues
    ? (input, run, depth) =>
        countsAsMissing(input, definition)
          ? readAsMissing(input, run, depth)
          : readSent(input, run, depth)
    : readSent;
  return messages ? withOwnMessages(read, messages) : read;
}

/** For a value that is there: the base type, the steps and the fallbacks. */
function valueReader(definition: Definition, mode: Mode): Reader {
  const { kind, steps, allErrors, fallbacks = [] } = definition;
  const fallback = fallbacks.at(-1);
  if (fallback) {
    const end = endOfFallback(fallback, steps);
    const covered = {
      ...definition,
      steps: steps.slice(0, end),
      fallbacks: fallbacks.slice(0, -1),
    };
    return withFallback(
      valueReader(covered, mode),
      fallback,
      pipelineOf(steps.slice(end), mode, allErrors),
      mode,
    );
  }
  const max = maxCheckOf(definition);
  const readKind = max ? kind.reader(mode, Number(max.highest)) : baseReaderOf(kind, mode);
  return steps.length > 0 ? withSteps(readKind, stepsOf(definition, max, mode)) : readKind;
}

/** A collection that is past its `max` has not been read to its end, so no rule of the user's gets it. */
function stepsOf(
  { steps, allErrors }: Definition,
  max: Check<unknown> | undefined,
  mode: Mode,
): Pipeline {
  const runAll = pipelineOf(steps, mode, allErrors);
  if (!max || !steps.some(isUserRule)) return runAll;
  const runBuiltIns = pipelineOf(
    steps.filter((step) => !isUserRule(step)),
    mode,
    allErrors,
  );
  return (value, run, depth) =>
    (value === FAIL || max.test(value) ? runAll : runBuiltIns)(value, run, depth);
}

function withSteps(readKind: Reader, runSteps: Pipeline): Reader {
  return (input, run, depth) => {
    // What is inside the value has places of its own.
    const { parent, key } = run;
    const value = readKind(input, run, depth);
    run.parent = parent;
    run.key = key;
    return runSteps(value, run, depth);
  };
}

function missingReader(definition: Definition, mode: Mode): Reader {
  const { kind, steps, allErrors, optional, ifMissing } = definition;
  if (definition.default) return defaultReader(definition, definition.default, mode);
  if (!ifMissing) return optional ? () => undefined : (_input, run) => run.fail(REQUIRED);
  const [readKind, runSteps] = [baseReaderOf(kind, mode), pipelineOf(steps, mode, allErrors)];
  return (_input, run, depth) => {
    if (optional && ifMissing() !== 'value') return undefined;
    if (definition.messages?.required && isRequired(definition)) return run.fail(REQUIRED);
    const value = readKind(undefined, run, depth);
    if (value !== undefined) return runSteps(value, run, depth);
    return optional === false ? run.fail(REQUIRED) : undefined;
  };
}

/** Makes the reader of text that says nothing. */
function blankReader(
  definition: Definition,
  mode: Mode,
  read: Reader,
  readAsMissing: Reader,
): Reader {
  const blank = blankOf(definition, mode);
  if (blank === undefined && !mode.rejectsBlank) return readAsMissing;
  // The type of a single value says best what is wrong with empty text.
  if (blank === undefined && !scalarOf(definition)) return (_input, run) => run.fail(BLANK_VALUE);
  return (_input, run, depth) => read(blank === null ? null : '', run, depth);
}

function textReader(
  definition: Definition,
  mode: Mode,
  read: Reader,
  readAsMissing: Reader,
): Reader {
  const readBlank = blankReader(definition, mode, read, readAsMissing);
  const opener = jsonOpenerOf(definition);
  const readJsonText = (input: unknown, run: Run, depth: number): unknown =>
    fullReaderOf(definition, mode.with({ source: 'json' }))(input, run, depth);
  const takesFlag = isFlag(definition);
  return (input, run, depth) => {
    if (isBlank(input, definition, mode)) return readBlank(input, run, depth);
    if (typeof input === 'string' && !opener) return read(input, run, depth);
    if (input === BARE) return takesFlag ? read(true, run, depth) : readBlank(input, run, depth);
    if (input instanceof EmbeddedJson) return input.readBy(readJsonText, run, depth);
    const text = opener && unwrap(input);
    const json =
      typeof text === 'string' &&
      text[0] === opener &&
      tryJson(text, { keepsDigits: takesDigits(definition) });
    if (json) return readJsonText(json.value, run, depth);
    const issue = issueOfMarker(input);
    return issue && !definition.fallbacks ? run.fail(issue) : read(input, run, depth);
  };
}

/** The bracket with which text is JSON to a type: one that takes an object, or a list of objects or lists. */
export function jsonOpenerOf(definition: Definition): '{' | '[' | undefined {
  const takes = (type: Definition, ...wanted: InputType[]): boolean => {
    const inputs = nativeInputsOf(type);
    return !inputs.includes('string') && wanted.some((input) => inputs.includes(input));
  };
  if (formOf(definition) === 'opaque') return undefined;
  if (takes(definition, 'object')) return '{';
  const items = listOf(definition)?.items ?? [];
  return items.some((item) => takes(item, 'object', 'array')) ? '[' : undefined;
}

const isBlank = (input: unknown, { kind }: Definition, mode: Mode): boolean =>
  input === '' || kind.blank?.includes?.(input, mode) === true;

/** Whether `?flag`, with no equals sign, means true. */
function isFlag(definition: Definition): boolean {
  const inputs = nativeInputsOf(definition);
  return inputs.includes('boolean') && !inputs.includes('other');
}

/** Whether `missingIf` names an input. */
export const countsAsMissing = (input: unknown, definition: Definition): boolean =>
  definition.missingValues?.includes(input === BARE && !isFlag(definition) ? '' : unwrap(input)) ===
  true;

/** Whether an input counts as sent: it is there, and is nothing that stands for a missing value. */
export function isSent(input: unknown, definition: Definition, outer: Mode): boolean {
  if (countsAsMissing(input, definition)) return false;
  const mode = ownMode(definition, outer);
  const isEmpty =
    mode.isText && (input === BARE ? !isFlag(definition) : isBlank(input, definition, mode));
  return (isEmpty ? blankOf(definition, mode) : input) !== undefined;
}

/** What empty text stands for: itself, null, or a missing value. */
export function blankOf(definition: Definition, mode: Mode): '' | null | undefined {
  const { kind, steps, nullable } = definition;
  const blank = kind.blank?.means(mode);
  if (blank === '' && (!scalarOf(definition) || passesBuiltIns(steps, ''))) return '';
  return nullable || blank === null ? null : undefined;
}
