import { DefinitionError } from '../issues/errors';
import { documentReader, rejectsRepeats } from '../json/document';
import { bare, DEFINITION, type Definition, type UserFunction } from '../model/definition';
import type { Fields } from '../model/infer';
import type { JsonSchema } from '../model/kind';
import { JSON_MODE, Mode } from '../model/mode';
import type { ShapeSpec } from '../model/shape';
import type { DecodeOptions, ParseOptions, ParseResult } from '../parse/parser';
import { fullReaderOf } from '../parse/readers';
import { verifyEarly } from '../parse/verify';
import { toJsonSchema, type JsonSchemaOptions } from '../schema/document';
import { standardProps, type StandardProps } from '../schema/standard';
import { withCount, withRule, type CrossRuleOptions } from '../shape/declare-rules';
import { extend, flagOf, select } from '../shape/derive';
import { BLANK, copyFields, TrustedInit } from '../shape/instance';
import { masked } from '../shape/redact';
import { filledDefaults } from '../shape/sent-keys';
import type { Rename } from '../text/rename';
import { shapeKind } from '../types/shape';
import { partialSpec } from '../types/type';
import { INSPECT, objectFrom, type Dictionary } from '../values/objects';
import { renamedCopy } from '../write/target';
import { shadowMistake } from './binding';
import { StructState } from './state';
import { updateReaderOf } from './update';

const SPEC = Symbol('spec');
const STATE = Symbol('state');

type Owner = typeof StructBase;

/** What every struct inherits. Its typed face, with the docs, is in types.ts. */
class StructBase {
  declare static readonly [SPEC]: ShapeSpec;
  declare static readonly [STATE]: StructState | undefined;

  constructor(input: unknown, options?: ParseOptions) {
    if (input !== BLANK) initialize(this, input, options);
  }

  static get [DEFINITION](): Definition {
    return stateOf(this).definition;
  }

  static get fields(): Fields {
    return this[SPEC].fields;
  }

  static get '~standard'(): StandardProps<unknown, unknown> {
    return standardProps(() => stateOf(this).parser);
  }

  static parse(input: unknown, options?: ParseOptions): unknown {
    const { parser } = stateOf(this);
    return parser.unwrap(parser.safeParse(input, options));
  }

  static safeParse(input: unknown, options?: ParseOptions): ParseResult<unknown> {
    return stateOf(this).parser.safeParse(input, options);
  }

  static async parseAsync(input: unknown, options?: ParseOptions): Promise<unknown> {
    const { parser } = stateOf(this);
    return parser.unwrap(await parser.safeParseAsync(input, options));
  }

  static async safeParseAsync(
    input: unknown,
    options?: ParseOptions,
  ): Promise<ParseResult<unknown>> {
    return stateOf(this).parser.safeParseAsync(input, options);
  }

  static fromJson(text: string, options?: DecodeOptions): unknown {
    const state = stateOf(this);
    const { parser } = state;
    const rejects = rejectsRepeats(options?.duplicateKeys);
    const read = documentReader(parser.reader(options), state.takesDigits(), rejects);
    return parser.unwrap(parser.runText(read, text, options));
  }

  static toJSONSchema(options?: JsonSchemaOptions): JsonSchema {
    return toJsonSchema(stateOf(this).parser.definition, options);
  }

  static extend(fields: Fields, options?: object): Owner {
    return defineStruct(
      extend(this[SPEC], fields),
      flagOf('extend', options, 'inherit') ? this : undefined,
    );
  }

  static pick(...keys: string[]): Owner {
    return defineStruct(select(this[SPEC], keys, 'pick'));
  }

  static omit(...keys: string[]): Owner {
    return defineStruct(select(this[SPEC], keys, 'omit'));
  }

  static partial(options?: object): Owner {
    return defineStruct(partialSpec(this[SPEC], options));
  }

  static check(keys: string[], check: UserFunction, options?: CrossRuleOptions): Owner {
    return refine(this, withRule(this[SPEC], 'check', { keys, check }, options));
  }

  static checkAsync(keys: string[], check: UserFunction, options?: CrossRuleOptions): Owner {
    return refine(
      this,
      withRule(this[SPEC], 'checkAsync', { keys, check, isAsync: true }, options),
    );
  }

  static atLeastOne(keys?: string[], options?: CrossRuleOptions): Owner {
    return refine(this, withCount(this[SPEC], 'atLeastOne', keys, options));
  }

  static exactlyOne(keys?: string[], options?: CrossRuleOptions): Owner {
    return refine(this, withCount(this[SPEC], 'exactlyOne', keys, options));
  }

  static atMostOne(keys?: string[], options?: CrossRuleOptions): Owner {
    return refine(this, withCount(this[SPEC], 'atMostOne', keys, options));
  }

  with(changes: unknown, options?: ParseOptions): unknown {
    const state = stateOfInstance(this);
    const { parser } = state;
    return parser.unwrap(
      parser.run(updateReaderOf(state.shape, codeMode(options)), changes, options, this),
    );
  }

  async withAsync(changes: unknown, options?: ParseOptions): Promise<unknown> {
    const state = stateOfInstance(this);
    const { parser } = state;
    return parser.unwrap(
      await parser.runAsync(updateReaderOf(state.shape, codeMode(options)), changes, options, this),
    );
  }

  toJSON(): Dictionary {
    return stateOfInstance(this).jsonWriter()(this);
  }

  toObject(options?: { rename?: Rename }): Dictionary {
    const state = stateOfInstance(this);
    const rename = options?.rename;
    return (rename ? state.writerFor(renamedCopy(rename)) : state.copier())(this);
  }

  equals(other: unknown): boolean {
    return other instanceof StructBase && stateOfInstance(this).equality()(this, other);
  }

  [INSPECT](
    depth: number | null,
    options: object,
    inspect?: (value: unknown, options: object) => string,
  ): unknown {
    const { shape } = stateOfInstance(this);
    const name = shape.name ?? 'Struct';
    if (depth !== null && depth < 0) return `[${name}]`;
    const shown = masked(this, shape.layout(JSON_MODE));
    // Test runners call this hook too, without Node's `inspect`, and print what it returns.
    return inspect ? `${name} ${inspect(shown, { ...options, depth })}` : shown;
  }
}

function stateOf(owner: Owner): StructState {
  const state = owner[STATE];
  // A subclass inherits its parent's state until it has been given its own.
  return state?.owner === owner ? state : createState(owner);
}

function createState(owner: Owner): StructState {
  const state = new StructState(owner, StructBase, owner[SPEC], defineStruct);
  Object.defineProperty(owner, STATE, { value: state });
  return state;
}

const stateOfInstance = (instance: StructBase): StructState =>
  stateOf(instance.constructor as Owner);

const codeMode = (options: ParseOptions | undefined): Mode =>
  Mode.of(options?.coerce ? 'text' : 'code', options?.strict === true);

function initialize(instance: StructBase, input: unknown, options: ParseOptions | undefined): void {
  if (input instanceof TrustedInit) {
    input.fill(instance);
    return;
  }
  const state = stateOfInstance(instance);
  const { parser } = state;
  const read = parser.unwrap(
    parser.run(fullReaderOf(state.filling, codeMode(options)), input, options, instance),
  ) as object;
  if (read === instance) return;
  // An instance of the struct is copied, without the fields that its subclass has added.
  const [own, theirs] = [
    state.shape.spec.fields,
    stateOfInstance(read as StructBase).shape.spec.fields,
  ];
  const entries = Object.entries(read).filter(
    ([key]) => Object.hasOwn(own, key) || !Object.hasOwn(theirs, key),
  );
  copyFields(objectFrom(entries), instance);
  const filled = filledDefaults.get(read);
  if (filled) filledDefaults.set(instance, filled);
  if (state.shape.layout(JSON_MODE).mode.freeze) Object.freeze(instance);
}

function subclass(parent: Owner, spec: ShapeSpec, name: string): Owner {
  return Object.defineProperties(class extends parent {}, {
    name: { value: name },
    [SPEC]: { value: spec },
  });
}

/** A struct with one more rule. It keeps its parent's methods and name. */
const refine = (parent: Owner, spec: ShapeSpec): Owner => subclass(parent, spec, parent.name);

export function defineStruct(spec: ShapeSpec, parent = StructBase): Owner {
  const label = spec.options.name ?? 'Struct';
  verifyEarly(bare(shapeKind(spec)), label);
  const mistake = shadowMistake(parent, spec);
  if (mistake) throw new DefinitionError(`${label} ${mistake}`);
  return subclass(parent, spec, spec.options.name ?? '');
}
