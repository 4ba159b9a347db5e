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
  DEFINITION,
  type Check,
  type Definition,
  type Step,
  type UserFunction,
} from '../model/definition';
import type { Defaulted, Infer, Input, MarksOf, Nullable, Optional, Secret } from '../model/infer';
import type { Info } from '../model/info';
import type { JsonSchema } from '../model/kind';
import type { PartsOf } from '../model/row';
import { shapeOf } from '../model/structure';
import { snapshot } from '../parse/defaults';
import { Parser, type ParseOptions, type ParseResult } from '../parse/parser';
import { toJsonSchema, type JsonSchemaOptions } from '../schema/document';
import { isSafeName } from '../schema/named-schemas';
import { standardProps, type StandardProps } from '../schema/standard';
import {
  withCount,
  type CountMethod,
  type CountOptions,
  type CrossRuleOptions,
} from '../shape/declare-rules';
import { shapeKind } from './shape';

type OrNull<Value, Self> = Value | (Self extends Nullable ? null : never);

type FieldsOf<S> = PartsOf<S> extends { fields: infer F } ? F : never;
type ObjectType<S> = [FieldsOf<S>] extends [never] ? never : S;
type CountArguments<S> = [
  keys?: readonly (keyof FieldsOf<S> & string)[],
  options?: CountOptions<FieldsOf<S>>,
];
type AnyCountArguments = [keys?: readonly string[], options?: CrossRuleOptions | string];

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

  /** `null` is a value, and skips the steps. The key is still required. */
  nullable(): this & Nullable {
    return this.derive({ nullable: true }) as this & Nullable;
  }

  /** Fills a missing key, never a `null`. Each DTO gets a copy of its own. */
  default(value: OrNull<Given, this> | ((info: Info) => OrNull<Given, this>)): this & Defaulted {
    const source =
      typeof value === 'function'
        ? { compute: value as (info: Info) => unknown }
        : { value: snapshot(value) };
    const position = this.#definition.steps.length;
    return this.derive({ default: { ...source, position } }) as this & Defaulted;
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

  /** Maps the value, and may change its type. */
  transform<Next>(map: (value: Output, info: Info) => Next): Type<Next, In, Next> & MarksOf<this> {
    return new Type(this.step(transform(map as UserFunction)).#definition) as never;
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

  #count(method: CountMethod, ...[keys, options]: AnyCountArguments): this {
    const shape = shapeOf(this.#definition);
    if (!shape || shape.struct) {
      throw new DefinitionError(`${method}() is for a t.object(), or for a struct's class`);
    }
    return this.derive({ kind: shapeKind(withCount(shape.spec, method, keys, options)) });
  }

  #verified(): Parser {
    return (this.#parser ??= new Parser(this.#definition));
  }
}
