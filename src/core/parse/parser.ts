import { DefinitionError, ValidationError } from '../issues/errors';
import type { Issue } from '../issues/issue';
import type { DuplicateKeys } from '../json/document';
import type { Definition } from '../model/definition';
import { JSON_MODE, Mode, type Source } from '../model/mode';
import { FAIL, Run, type Reader, type RunOptions } from '../model/run';
import { shapeOf } from '../model/structure';
import { runDeferred } from './deferred';
import { fullReaderOf } from './readers';
import { verify } from './verify';

/** The options of `parse` and its relatives. */
export interface ParseOptions extends RunOptions {
  /** Reject unknown keys, in every shape that does not decide for itself. */
  readonly strict?: boolean;
  /** Treat the input as text, as a query is: `'5'` is an integer and `''` is missing. */
  readonly coerce?: boolean;
}

/** The options of `decode`, `safeDecode` and `fromJson`. */
export interface DecodeOptions extends ParseOptions {
  /** `'refuse'` makes a key that stands twice in one object a `conflict`. By default the last counts. */
  readonly duplicateKeys?: DuplicateKeys;
}

/** What `safeParse` returns. */
export type ParseResult<Value> =
  | { readonly ok: true; readonly value: Value }
  | { readonly ok: false; readonly issues: readonly Issue[]; readonly truncated: boolean };

/** A run that has ended serves the next call, so that valid input allocates only its result. */
let idleRun: Run | undefined;

/** The ways into one type or struct. It verifies the definition once, when it is made. */
export class Parser {
  readonly isAsync: boolean;
  readonly name: string | undefined;
  /** Most callers pass the same options every time. */
  #last: { source: Source; strict: boolean; read: Reader } | undefined;

  constructor(readonly definition: Definition) {
    this.name = shapeOf(definition)?.name;
    this.isAsync = verify(definition, JSON_MODE, this.name ?? '').isAsync;
  }

  reader(options: ParseOptions | undefined): Reader {
    const source = options?.coerce ? 'text' : 'json';
    const strict = options?.strict === true;
    const last = this.#last;
    if (last?.source === source && last.strict === strict) return last.read;
    this.#last = { source, strict, read: fullReaderOf(this.definition, Mode.of(source, strict)) };
    return this.#last.read;
  }

  safeParse(input: unknown, options?: ParseOptions): ParseResult<unknown> {
    return this.run(this.reader(options), input, options);
  }

  safeParseAsync(input: unknown, options?: ParseOptions): Promise<ParseResult<unknown>> {
    return this.runAsync(this.reader(options), input, options);
  }

  run(
    read: Reader,
    input: unknown,
    options: RunOptions | undefined,
    instance?: object,
  ): ParseResult<unknown> {
    if (this.isAsync) throw this.#asyncMistake('parseAsync, safeParseAsync or withAsync');
    const run = idleRun ?? new Run();
    idleRun = undefined;
    if (options) run.configure(options);
    run.root = input;
    run.instance = instance;
    const value = read(input, run, 0);
    const isValid = run.issueCount === 0;
    const result = isValid ? { ok: true as const, value } : invalidResult(run, options);
    if (options || !isValid) run.reset();
    else run.release();
    idleRun = run;
    return result;
  }

  /** `run`, with a reader of JSON text. */
  runText(read: Reader, text: unknown, options: RunOptions | undefined): ParseResult<unknown> {
    if (this.isAsync) throw this.#asyncMistake('parseAsync(JSON.parse(text))');
    return this.run(read, text, options);
  }

  async runAsync(
    read: Reader,
    input: unknown,
    options: RunOptions | undefined,
    instance?: object,
  ): Promise<ParseResult<unknown>> {
    const run = new Run().configure(options ?? {});
    run.instance = instance;
    run.root = input;
    const value = read(input, run, 0);
    if (value !== FAIL) await runDeferred(run);
    return run.issueCount > 0 ? invalidResult(run, options) : { ok: true, value };
  }

  unwrap(result: ParseResult<unknown>): unknown {
    if (result.ok) return result.value;
    throw new ValidationError(result.issues, { name: this.name, truncated: result.truncated });
  }

  #asyncMistake(advice: string): DefinitionError {
    return new DefinitionError(`${this.name ?? 'This type'} has async rules: use ${advice}`);
  }
}

function invalidResult(run: Run, options: RunOptions | undefined): ParseResult<never> {
  return { ok: false, issues: run.issues(options?.messages), truncated: run.truncated };
}
