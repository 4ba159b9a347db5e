import { textReaderOf } from '../decode/text-reader';
import { explainBrokenJson } from '../json/causes';
import { type Decoded, type DecodeLimits, type DuplicateKeys, readPlainly } from '../json/document';
import { takesDigits } from '../json/input';
import { inputsOf, isRequired, type Definition } from '../model/definition';
import { JSON_MODE, type Source } from '../model/mode';
import { Origin } from '../model/origin';
import { flatten, nest, withoutMarkers } from '../text/brackets';
import { BARE } from '../text/markers';
import { parsePairs, type Pair, type PercentDecoder } from '../text/urlencoded';
import { keySplitter } from './keys';
import { RejectionError } from './problem';
import { sourceMode, type GuardedSource } from './sources';

/** One part of a request, ready to be read. */
export interface SourceInput extends Decoded {
  readonly source: Source;
  /** The value as the user's code sees it, where that differs. */
  readonly root?: unknown;
  /** There was no body, and `value` stands in for one. */
  readonly isAbsent?: boolean;
}

export interface TextOptions {
  readonly maxParameters: number;
  readonly maxDepth: number;
  readonly dottedKeys?: boolean;
}

function treeInput(
  pairs: readonly Pair[],
  guarded: GuardedSource,
  options: TextOptions,
  bare: unknown,
): SourceInput {
  const value = nest(pairs, keySplitter(guarded, options), bare);
  const mayHaveMarkers =
    options.dottedKeys === true ||
    pairs.some(([key, item]) => typeof item !== 'string' || key.includes('['));
  const root = mayHaveMarkers ? withoutMarkers(value) : value;
  return {
    value,
    source: 'text',
    root,
    origin: mayHaveMarkers ? new Origin(() => root, value) : undefined,
  };
}

export function queryInput(
  query: string,
  guarded: GuardedSource,
  options: TextOptions,
): SourceInput {
  const pairs = parsePairs(query, options.maxParameters, undefined, guarded.hasCsv);
  if (pairs === 'too many') {
    throw new RejectionError(400, `The query has more than ${options.maxParameters} parameters.`);
  }
  if (pairs === 'not text') {
    throw new RejectionError(400, 'The query has percent-encoded bytes that are not valid UTF-8.');
  }
  return treeInput(pairs, guarded, options, BARE);
}

/** From a query that is parsed already, as a test double's is. */
export const parsedQueryInput = (
  query: object,
  guarded: GuardedSource,
  options: TextOptions,
): SourceInput => treeInput([...flatten(query, options.maxDepth)], guarded, options, BARE);

export const tooManyFields = (maxParameters: number): RejectionError =>
  new RejectionError(413, `The form has more than ${maxParameters} fields.`);

/** A charset other than UTF-8. */
export interface FormCharset {
  readonly name: string;
  readonly decode: PercentDecoder;
}

export function formPairs(
  text: string,
  guarded: GuardedSource,
  options: TextOptions,
  charset?: FormCharset,
): Pair[] {
  // No encoder leaves a line end as it is: it comes from the file that the form was kept in.
  const pairs = parsePairs(
    text.replace(/\r?\n$/, ''),
    options.maxParameters,
    charset?.decode,
    guarded.hasCsv,
  );
  if (pairs === 'too many') throw tooManyFields(options.maxParameters);
  if (pairs === 'not text') {
    throw new RejectionError(
      400,
      `The form has percent-encoded bytes that are not valid ${charset?.name ?? 'UTF-8'}.`,
    );
  }
  return pairs;
}

/** The pairs of a form that another parser has read. */
export function parsedFormPairs(fields: object, { maxDepth, maxParameters }: TextOptions): Pair[] {
  const pairs: Pair[] = [];
  for (const pair of flatten(fields, maxDepth)) {
    if (pairs.push(pair) > maxParameters) throw tooManyFields(maxParameters);
  }
  return pairs;
}

export function formInput(
  pairs: readonly Pair[],
  guarded: GuardedSource,
  options: TextOptions,
): SourceInput {
  // `curl -d` calls everything a form. Read as one, JSON would be a single unknown key.
  if (/^\s*(?:\[\s*)?\{\s*"/.test(pairs[0]?.[0] ?? '')) {
    throw new RejectionError(
      415,
      'The body looks like JSON, but its Content-Type says form. Send JSON as application/json.',
    );
  }
  return treeInput(pairs, guarded, options, '');
}

/** No body is an empty object for a shape, so that every required field is reported. */
export function emptyBodyInput({ definition }: GuardedSource): SourceInput {
  const isShape = inputsOf(definition, JSON_MODE).includes('object');
  return {
    value: isShape && isRequired(definition) ? {} : undefined,
    source: 'json',
    isAbsent: true,
  };
}

/** An empty root element is an object with no fields, where one is expected. */
export const fillEmptyRoot = (value: unknown, definition: Definition): unknown =>
  value === '' && inputsOf(definition, JSON_MODE).includes('object') ? {} : value;

export interface JsonOptions extends DecodeLimits {
  readonly strict: boolean;
  readonly duplicateKeys?: DuplicateKeys;
  /** For a dry run, which has to see the keys that no field takes. */
  readonly notesDropped?: boolean;
}

/** `utf8` is the same text, if the caller has it. */
export function jsonInput(
  text: string,
  utf8: Uint8Array | undefined,
  { definition }: GuardedSource,
  options: JsonOptions,
): SourceInput {
  const rejectsRepeats = options.duplicateKeys === 'refuse';
  const decoded = options.notesDropped
    ? readPlainly(text, takesDigits(definition), rejectsRepeats ? options : undefined)
    : textReaderOf(definition, sourceMode('body', 'json', options.strict)).read(
        text,
        utf8,
        options,
        rejectsRepeats,
      );
  if (!decoded) {
    throw new RejectionError(400, `The body is not valid JSON ${String(explainBrokenJson(text))}.`);
  }
  const { value, origin, isFinished, repeats } = decoded;
  return { value, source: 'json', origin, isFinished, repeats };
}
