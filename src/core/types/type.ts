import { mistaken } from '../checks/bounds';
import {
  asyncCheck,
  messageMistake,
  transform,
  userCheck,
  wordingOf,
  type Failure,
  type Verdict,
} from '../checks/rules';
import { DefinitionError } from '../issues/errors';
import type { CheckMessage } from '../issues/issue';
import {
  type Check,
  DEFINITION,
  type Definition,
  definitionOf,
  type Step,
  type UserFunction,
} from '../model/definition';
import type {
  Branded,
  Defaulted,
  Fields,
  Flat,
  Holds,
  Infer,
  Input,
  MarksOf,
  Nullable,
  Optional,
  Schema,
  Secret,
  WithoutOptional,
} from '../model/infer';
import type { Info } from '../model/info';
import type { JsonSchema } from '../model/kind';
import { isCatalogue, type Messages } from '../model/messages';
import type { ShapeSpec } from '../model/shape';
import { shapeOf } from '../model/structure';
import { defaultOf, snapshot } from '../parse/defaults';
import { endOfFallback } from '../parse/fallback';
import { Parser, type ParseOptions, type ParseResult } from '../parse/parser';
import { pipe } from '../parse/pipe';
import { toJsonSchema, type JsonSchemaOptions } from '../schema/document';
import { isSafeName } from '../schema/named-schemas';
import { standardProps, type StandardProps } from '../schema/standard';
import { withCount, type CountMethod, type CrossRuleOptions } from '../shape/declare-rules';
import { deepened, extend, flagOf, partial, select } from '../shape/derive';
import { isLiteral, type Literal } from '../values/literal';
import type { PartialFields, PatchFields } from './patch-types';
import { shapeKind } from './shape';
import type {
  BrandParts,
  CountArguments,
  Fallback,
  FieldsOf,
  InferBoth,
  ObjectType,
  OnlyObject,
  OrNull,
  Reshaped,
} from './type-helpers';

type AnyCountArguments = [keys?: readonly string[], options?: CrossRuleOptions | string];

/** What a derived object does not keep. */
const ABOUT_OLD_FIELDS = {
  default: undefined,
  fallbacks: undefined,
  named: undefined,
  description: undefined,
  examples: undefined,
};

/**
 * A type: an immutable description of a value. Every method returns a new one.
 * `Given` is what `default` takes: input, or after a transform, output.
 */
export class Type<Output = unknown, In = Output, Given = In> {
  /** For the compiler alone. */
  declare readonly '~types': { readonly output: Output; readonly input: In };
  readonly #definition: Definition;
  #parser: Parser | undefined;

  constructor(definition: Definition) {
    this.#definition = definition;
  }

  /** @internal */
  get [DEFINITION](): Definition {
    return this.#definition;
  }

  get '~standard'(): StandardProps<Input<this>, Infer<this>> {
    return standardProps(() => this.#verified()) as never;
  }

  /** The value, or a thrown `ValidationError`. */
  parse(input: unknown, options?: ParseOptions): Infer<this> {
    return this.#verified().unwrap(this.safeParse(input, options)) as never;
  }

  /** The value or the issues. It does not throw for bad input. */
  safeParse(input: unknown, options?: ParseOptions): ParseResult<Infer<this>> {
    return this.#verified().safeParse(input, options) as never;
  }

  /** `parse`, with async rules. */
  async parseAsync(input: unknown, options?: ParseOptions): Promise<Infer<this>> {
    return this.#verified().unwrap(await this.safeParseAsync(input, options)) as never;
  }

  /** `safeParse`, with async rules. */
  async safeParseAsync(input: unknown, options?: ParseOptions): Promise<ParseResult<Infer<this>>> {
    return (await this.#verified().safeParseAsync(input, options)) as never;
  }

  /** The JSON Schema of its input, or of what `toJSON` writes. */
  toJSONSchema(options?: JsonSchemaOptions): JsonSchema {
    return toJsonSchema(this.#verified().definition, options);
  }

  /** The key may be missing. It is then absent from the DTO too. */
  optional(): this & Optional {
    return this.derive({ optional: true }) as this & Optional;
  }

  /** Undoes `optional()`. A default stays. It does not change the fields of an object. */
  required(): WithoutOptional<this> {
    return this.derive({ optional: false }) as WithoutOptional<this>;
  }

  /** These values, as they were sent, count as a missing key: `missingIf('', null)`. */
  missingIf(...values: readonly Literal[]): this {
    if (values.length === 0 || !values.every(isLiteral)) {
      return this.step(
        mistaken('needs one or more strings, numbers, booleans or null in missingIf()'),
      );
    }
    return this.derive({ missingValues: [...(this.#definition.missingValues ?? []), ...values] });
  }

  /** An output value that replaces an invalid one. A missing key is still `required`. */
  fallback(value: Fallback<Output, this> | ((info: Info) => Fallback<Output, this>)): this {
    const { steps, fallbacks = [] } = this.#definition;
    const earlier = fallbacks.filter((each) => endOfFallback(each, steps) < steps.length);
    return this.derive({ fallbacks: [...earlier, defaultOf(value, steps.length)] });
  }

  /** Messages by code for the issues of this type, and not of its parts. */
  messages(catalogue: Messages): this {
    return isCatalogue(catalogue)
      ? this.derive({ messages: { ...this.#definition.messages, ...catalogue } })
      : this.step(mistaken('needs strings or functions, by code, in messages()'));
  }

  /** `null` is a value, and skips the steps. The key is still required. */
  nullable(): this & Nullable {
    return this.derive({ nullable: true }) as this & Nullable;
  }

  /** Fills a missing key, never a `null`. Each DTO gets a copy of its own. */
  default(value: OrNull<Given, this> | ((info: Info) => OrNull<Given, this>)): this & Defaulted {
    return this.derive({ default: defaultOf(value, this.#definition.steps.length) }) as this &
      Defaulted;
  }

  /** The field's names on the wire. Errors, schemas and `toJSON` use the first. */
  alias(name: string, ...more: string[]): this {
    return this.derive({ aliases: [...(this.#definition.aliases ?? []), name, ...more] });
  }

  /** The field's key in `toJSON`. */
  outputAs(name: string): this {
    return this.derive({ outputName: name });
  }

  /** The value's form in `toJSON`. */
  serialize(write: (value: Output) => unknown): this {
    return this.derive({ serialize: write as (value: unknown) => unknown });
  }

  /** Left out of `toJSON`, masked in `util.inspect`, and `writeOnly` in JSON Schema. */
  secret(): this & Secret {
    return this.derive({ secret: true });
  }

  /** Converts text in JSON too, as a query would; also 0 and 1 to a boolean, and a number to a string. */
  coerce(): this {
    return this.derive({ coerce: true });
  }

  /** Every built-in check that fails is reported, not only the first. */
  allErrors(): this {
    return this.derive({ allErrors: true });
  }

  /** A rule. Only `true` passes; a string fails with that message. */
  check(rule: (value: Output, info: Info) => Verdict | Failure, message?: CheckMessage): this {
    return this.step(userCheck(rule as UserFunction, message));
  }

  /** A rule that is awaited. It runs once everything else in the input is valid. */
  checkAsync(
    rule: (value: Output, info: Info) => Verdict | Failure | PromiseLike<Verdict | Failure>,
    message?: CheckMessage,
  ): this {
    return this.step(asyncCheck(rule as UserFunction, message));
  }

  /** Maps the value, and may change its type. To reject the value, it returns `fail()`. */
  transform<Passed, Next extends Passed = Passed>(
    map: (value: Output, info: Info) => InferBoth<Next, Passed, Passed | Failure, Next>,
  ): Type<InferBoth<Next, Passed, Next, Passed>, In, Next> & MarksOf<this> {
    return new Type(this.step(transform(map as UserFunction)).#definition) as never;
  }

  /** Has another type read the value so far. The output, and how it is written, are then that type's. */
  pipe<S extends Schema>(
    type: S,
  ): Type<Infer<S>, In, Infer<S>> & MarksOf<this> & Holds<{ piped: S }> {
    const piped = this.step(pipe(this.#definition, definitionOf(type))).#definition;
    return new Type({ ...piped, serialize: undefined }) as never;
  }

  // Without the condition, the compiler compares brands of brands until it is out of memory.
  /** Gives the output a type of its own, for the compiler alone. The input and a row stay plain. */
  brand<Name extends string>(): string extends Name
    ? this
    : Type<Branded<Output, Name>, In, Given> & MarksOf<this> & Holds<BrandParts<this>> {
    return this as never;
  }

  /** For `t.object`: a new one with only these fields. */
  pick<Self, Key extends keyof FieldsOf<Self> & string>(
    this: OnlyObject<Self>,
    ...keys: Key[]
  ): Reshaped<Self, Flat<Pick<FieldsOf<Self>, Key>>>;
  pick(...keys: string[]): unknown {
    return this.#reshape('pick', (spec) => select(spec, keys, 'pick'));
  }

  /** For `t.object`: a new one without these fields. */
  omit<Self, Key extends keyof FieldsOf<Self> & string>(
    this: OnlyObject<Self>,
    ...keys: Key[]
  ): Reshaped<Self, Flat<Omit<FieldsOf<Self>, Key>>>;
  omit(...keys: string[]): unknown {
    return this.#reshape('omit', (spec) => select(spec, keys, 'omit'));
  }

  /** For `t.object`: a new one with more fields, or with some replaced. */
  extend<Self, More extends Fields>(
    this: OnlyObject<Self>,
    fields: More,
  ): Reshaped<Self, Flat<Omit<FieldsOf<Self>, keyof More> & More>>;
  extend(fields: Fields): unknown {
    return this.#reshape('extend', (spec) => extend(spec, fields));
  }

  /** For `t.object`: a new one for PATCH, in which the nested structs and objects are partial too. */
  partial<Self>(
    this: OnlyObject<Self>,
    options: { readonly deep: true },
  ): Reshaped<Self, PatchFields<FieldsOf<Self>>>;
  /** For `t.object`: a new one for PATCH, in which every key is optional, and none has a default. */
  partial<Self>(
    this: OnlyObject<Self>,
    options?: { readonly deep?: false },
  ): Reshaped<Self, PartialFields<FieldsOf<Self>>>;
  partial(options?: object): unknown {
    return this.#reshape('partial', (spec) => partialSpec(spec, options));
  }

  /** For `t.object`: one or more of these keys, or of all its keys, must be sent. */
  atLeastOne<Self>(this: ObjectType<Self>, ...rest: CountArguments<Self>): Self;
  atLeastOne(...rest: AnyCountArguments): this {
    return this.#count('atLeastOne', ...rest);
  }

  /** For `t.object`: one of these keys must be sent, and no more. */
  exactlyOne<Self>(this: ObjectType<Self>, ...rest: CountArguments<Self>): Self;
  exactlyOne(...rest: AnyCountArguments): this {
    return this.#count('exactlyOne', ...rest);
  }

  /** For `t.object`: no more than one of these keys may be sent. */
  atMostOne<Self>(this: ObjectType<Self>, ...rest: CountArguments<Self>): Self;
  atMostOne(...rest: AnyCountArguments): this {
    return this.#count('atMostOne', ...rest);
  }

  /** Makes it a component of this name in OpenAPI, and a definition in JSON Schema. */
  named(name: string): this {
    if (!isSafeName(name)) {
      throw new DefinitionError('named() takes a name of letters, digits, _, . and -');
    }
    return this.derive({ named: { name, type: this.#definition } });
  }

  /** A description for JSON Schema and OpenAPI. */
  describe(text: string): this {
    return this.derive({ description: text });
  }

  /** An example for JSON Schema and OpenAPI. Call it again for more. */
  example(value: OrNull<In, this>): this {
    return this.derive({ examples: [...(this.#definition.examples ?? []), snapshot(value)] });
  }

  /** Marks the field as deprecated in JSON Schema and OpenAPI. */
  deprecated(): this {
    return this.derive({ deprecated: true });
  }

  /** @internal */
  protected derive(changes: Partial<Definition>): this {
    const Same = this.constructor as new (definition: Definition) => this;
    const { named } = this.#definition;
    // What changes the base type, as `byName()` does, cannot stand beside a reference to it.
    const renewed = named &&
      changes.kind && { named: { ...named, type: { ...named.type, kind: changes.kind } } };
    return new Same({ ...this.#definition, ...changes, ...renewed });
  }

  /** @internal */
  protected step(step: Step): this {
    return this.derive({ steps: [...this.#definition.steps, step] });
  }

  /** @internal */
  protected must(check: Check, message: CheckMessage | undefined): this {
    return this.step(
      message === undefined
        ? check
        : { ...check, ...wordingOf(message), mistake: check.mistake ?? messageMistake(message) },
    );
  }

  #objectSpec(method: string): ShapeSpec {
    const shape = shapeOf(this.#definition);
    if (shape && !shape.struct) return shape.spec;
    throw new DefinitionError(`${method}() is for a t.object(), or for a struct's class`);
  }

  #count(method: CountMethod, ...[keys, options]: AnyCountArguments): this {
    return this.derive({
      kind: shapeKind(withCount(this.#objectSpec(method), method, keys, options)),
    });
  }

  #reshape(method: string, change: (spec: ShapeSpec) => ShapeSpec): this {
    const spec = this.#objectSpec(method);
    if (this.#definition.steps.length > 0 || this.#definition.serialize) {
      throw new DefinitionError(
        `${method}() must come before check, transform, pipe and serialize, which were written for the old fields`,
      );
    }
    return new Type({
      ...this.#definition,
      ...ABOUT_OLD_FIELDS,
      kind: shapeKind(change(spec)),
    }) as this;
  }

  #verified(): Parser {
    return (this.#parser ??= new Parser(this.#definition));
  }
}

/** `partial`, for a struct and for an object. */
export function partialSpec(spec: ShapeSpec, options: object | undefined): ShapeSpec {
  const isDeep = flagOf('partial', options, 'deep');
  return partial(spec, (field) => new Type(isDeep ? deepened(field) : field));
}
