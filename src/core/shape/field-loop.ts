import { CONFLICT, NOT_AN_OBJECT, UNKNOWN_KEY } from '../issues/common';
import type { RawIssue } from '../issues/issue';
import { closestName } from '../issues/suggest';
import { withMessages } from '../model/messages';
import { cachedByMode } from '../model/mode';
import { FAIL, type Reader, type Run, trailOf } from '../model/run';
import type { Field, Layout, Shape, ShapeSpec, StructBinding } from '../model/shape';
import { fullReaderOf } from '../parse/readers';
import { isRecord, setOwn, type Dictionary } from '../values/objects';
import { crossCheckOf, type CrossCheck, type Reading } from './cross-rules';
import { holdsThirdParty, knownResults } from './instance';
import { readInstance } from './overrides';
import { hasSecrets, hideSecrets } from './redact';
import { defaultsNoter } from './sent-keys';

const TWO_SPELLINGS = Symbol('two spellings');

const conflictReader =
  ({ definition }: Field): Reader =>
  (_input, run) =>
    run.fail(withMessages(CONFLICT, definition.messages));

type Extras = [key: string, value: unknown][];

export const fieldLoopOf = cachedByMode(
  (shape: Shape, mode) => new FieldLoop(shape.layout(mode), shape.struct, shape.spec),
);

/** Reads a struct or an object in a plain loop. Generated code is a short cut around this. */
export class FieldLoop {
  readonly #hasSecrets: boolean;
  readonly #holdsThirdParty: boolean;
  readonly noteDefaults: (dto: object, input: Dictionary) => object;
  readonly readers: readonly Reader[];
  readonly crossChecks: readonly CrossCheck[];
  readonly #readRest: Reader | undefined;

  constructor(
    readonly layout: Layout,
    readonly struct: StructBinding | undefined,
    private readonly spec: ShapeSpec,
  ) {
    this.readers = layout.fields.map(({ definition }) => fullReaderOf(definition, layout.mode));
    this.crossChecks = layout.rules.map((rule) => crossCheckOf(rule, layout));
    this.#readRest = layout.rest && fullReaderOf(layout.rest, layout.mode);
    this.#hasSecrets = hasSecrets(layout);
    this.#holdsThirdParty = holdsThirdParty(layout);
    this.noteDefaults = defaultsNoter(layout);
  }

  read(input: unknown, run: Run, depth: number): unknown {
    if (!isRecord(input)) return run.fail(NOT_AN_OBJECT);
    if (this.struct && input instanceof this.struct.owner) {
      return readInstance(input, this.spec, this.layout, run, depth);
    }
    if (depth >= run.maxDepth) return run.failTooDeep();
    const { parent, key } = run;
    const { values, spellings, otherKeys } = this.#sortKeys(input);
    if (run.droppedRoom > 0) this.#noteDropped(input, run);
    for (const [index, readField] of this.readers.entries()) {
      const read =
        values[index] === TWO_SPELLINGS
          ? conflictReader(this.layout.fields[index] as Field)
          : readField;
      values[index] = run.readAt(input, spellings[index] as string, read, values[index], depth + 1);
      if (run.truncated) return FAIL;
    }
    const extras = this.readExtras(input, otherKeys, run, depth);
    run.parent = parent;
    run.key = key;
    const passesRules = this.applyRules({ input, values, spellings }, run);
    if (extras === FAIL || !passesRules || values.includes(FAIL)) return FAIL;
    return this.noteDefaults(this.build(values, run, extras), input);
  }

  #sortKeys(input: Dictionary): {
    values: unknown[];
    spellings: string[];
    otherKeys: string[];
  } {
    const { layout } = this;
    const values: unknown[] = layout.fields.map(() => undefined);
    const spellings = layout.fields.map((field) => field.wireName);
    const otherKeys: string[] = [];
    for (const key of Object.keys(input)) {
      const index = layout.indexOf(key);
      if (index === undefined) {
        if ((layout.isStrict || layout.rest) && !layout.ignores(key)) otherKeys.push(key);
      } else if (input[key] !== undefined) {
        const isFirst = values[index] === undefined;
        values[index] = isFirst ? input[key] : TWO_SPELLINGS;
        spellings[index] = isFirst ? key : (layout.fields[index]?.wireName ?? key);
      }
    }
    return { values, spellings, otherKeys };
  }

  #noteDropped(input: Dictionary, run: Run): void {
    const { layout } = this;
    for (const key of Object.keys(input)) {
      const isKept = layout.indexOf(key) !== undefined || (layout.rest && !layout.ignores(key));
      if (!isKept) run.noteDropped(trailOf([key]));
    }
  }

  /** Keeps the keys that `rest` takes, and rejects the others. */
  readExtras(
    input: Dictionary,
    keys: readonly string[],
    run: Run,
    depth: number,
  ): Extras | typeof FAIL {
    const extras: Extras = [];
    let isValid = true;
    for (const key of keys) {
      if (this.#readRest && input[key] === undefined) continue;
      if (!this.#readRest && run.isSharedKey?.(input, key, run.memo !== undefined)) continue;
      const value =
        this.#readRest && !this.#isTaken(key)
          ? run.readAt(input, key, this.#readRest, input[key], depth + 1)
          : run.failAt(key, this.#unknownKey(key));
      if (run.truncated) return FAIL;
      if (value === FAIL) isValid = false;
      else if (value !== undefined) extras.push([key, value]);
    }
    return isValid ? extras : FAIL;
  }

  /** Whether a kept key would shadow a field, a method or a getter. */
  #isTaken(key: string): boolean {
    return (
      key === 'toJSON' ||
      key in ((this.struct?.owner.prototype ?? Object.prototype) as object) ||
      this.layout.fields.some(
        (field) => key === field.key || key === field.outputName || field.names.includes(key),
      )
    );
  }

  #unknownKey(key: string): RawIssue {
    if (this.#readRest) return UNKNOWN_KEY;
    const { fields } = this.layout;
    // The search waits for the message, which a union member that loses never gets.
    const hints = (): Dictionary => {
      const suggestion = closestName(
        key,
        fields.flatMap((field) => field.names),
      );
      return suggestion === undefined ? {} : { variant: 'suggestion', suggestion };
    };
    return { code: 'unknown_key', hints };
  }

  applyRules(reading: Reading, run: Run, checks = this.crossChecks): boolean {
    let passes = true;
    for (const check of checks) passes = check(reading, run) && passes;
    return passes;
  }

  build(values: readonly unknown[], run: Run, extras: Readonly<Extras> = []): object {
    const { layout, struct } = this;
    const data: Dictionary = {};
    layout.fields.forEach(({ key }, index) => {
      if (values[index] !== undefined) setOwn(data, key, values[index]);
    });
    for (const [key, value] of extras) setOwn(data, key, value);
    if (!struct && this.#hasSecrets) hideSecrets(data, layout);
    const result = struct && !run.skipsUserCode ? struct.construct(data, run) : data;
    if (!struct && (extras.length > 0 || this.#holdsThirdParty)) {
      knownResults.set(result, this.spec);
    }
    return layout.mode.freeze ? Object.freeze(result) : result;
  }
}
