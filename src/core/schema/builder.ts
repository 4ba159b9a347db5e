import {
  type Definition,
  finalPipeOf,
  isPipe,
  isTransform,
  type Named,
  type Step,
} from '../model/definition';
import type { Describer, JsonSchema } from '../model/kind';
import type { Mode } from '../model/mode';
import type { StandardSchema } from '../model/standard';
import { shapeOf, thirdPartyOf } from '../model/structure';
import { isEqual } from '../shape/equality';
import { isSecret } from '../shape/secrets';
import { objectFrom, withoutUndefined } from '../values/objects';
import { writeDto } from '../write/dto';
import { planOf } from '../write/plan';
import { TO_JSON, type Target } from '../write/target';
import type { NamedSchemas } from './named-schemas';
import { ThirdPartySchemas } from './third-party-schemas';

/** An example is input, so it is not searched for the secrets that a row may hold. */
const EXAMPLE: Target = { ...TO_JSON, hidden: { has: () => false, closedClasses: new Set() } };

/** Describes types in JSON Schema 2020-12: what they read, or what `toJSON` writes. */
export class SchemaBuilder implements Describer {
  constructor(
    readonly isInput: boolean,
    private readonly named: NamedSchemas,
    private readonly thirdParty = new ThirdPartySchemas(named, false),
  ) {}

  /** What has a name comes as a reference, unless `inline` is set. */
  describe(definition: Definition, mode: Mode, inline = false): JsonSchema {
    const { named, nullable, serialize, steps } = definition;
    const isChanged = !this.isInput && (serialize ?? steps.some(isTransform));
    const pipe = isChanged && !serialize ? finalPipeOf(definition) : undefined;
    const isAsNamed = !isChanged || (pipe && named?.type.steps.includes(pipe));
    if (named && !inline && isAsNamed) return this.#referToNamed(definition, named, mode);
    const schema = pipe
      ? this.describe(pipe.to, mode, inline)
      : isChanged
        ? {}
        : this.constraints(definition, mode, inline);
    return { ...(nullable ? orNull(schema) : schema), ...this.#annotations(definition, mode) };
  }

  refer(
    subject: object,
    name: string,
    mode: Mode,
    build: () => JsonSchema,
    shares = false,
  ): JsonSchema {
    const { strict, rename } = mode;
    const side = this.isInput ? 'Input' : 'Output';
    return this.named.refer({ subject, name, side, strict, rename, shares }, build);
  }

  describeThirdParty(schema: StandardSchema): JsonSchema {
    return this.thirdParty.describe(schema, this.isInput ? 'input' : 'output');
  }

  protected constraints(definition: Definition, mode: Mode, inline: boolean): JsonSchema {
    const { kind, steps } = definition;
    const shape = shapeOf(definition);
    // After `partial()`, a third-party schema's default does not apply.
    const dropsDefault = thirdPartyOf(definition) && !definition.ifMissing;
    const build = (): JsonSchema =>
      dropsDefault
        ? withoutUndefined({ ...kind.schema(this, mode), default: undefined })
        : kind.schema(this, mode);
    return narrowedBy(
      steps,
      shape?.name && !inline
        ? this.refer(kind, shape.name, shape.layout(mode).mode, build)
        : build(),
    );
  }

  /** The component is the type as it was named. What was added since stands beside the reference. */
  #referToNamed(definition: Definition, named: Named, mode: Mode): JsonSchema {
    const { name, type } = named;
    // A default and a secret belong to a field.
    const component = { ...type, default: undefined, secret: false };
    const reference = this.refer(
      named,
      name,
      shapeOf(type)?.layout(mode).mode ?? mode,
      () => this.describe(component, mode, true),
      true,
    );
    const schema = narrowedBy(definition.steps.slice(type.steps.length), reference);
    const said = this.#annotations(component, mode);
    const added = Object.entries(this.#annotations(definition, mode)).filter(
      ([keyword, value]) => !isEqual(value, said[keyword]),
    );
    return {
      ...(definition.nullable && !type.nullable ? orNull(schema) : schema),
      ...objectFrom(added),
    };
  }

  #annotations(definition: Definition, mode: Mode): JsonSchema {
    const { description, deprecated, examples, default: fallback, steps } = definition;
    // An example and a default are input, so they are written by the type before any pipe.
    const first = steps.find(isPipe)?.from;
    const onWire = (value: unknown): unknown =>
      writeDto(
        planOf(
          { ...(first ?? definition), nullable: definition.nullable, serialize: undefined },
          mode,
          EXAMPLE,
        ),
        value,
      );
    const secret = isSecret(definition);
    const showsDefault =
      this.isInput && !secret && !steps.slice(0, fallback?.position).some(isTransform);
    return withoutUndefined({
      description,
      default: showsDefault ? onWire(fallback?.value) : undefined,
      examples: first && !this.isInput ? undefined : examples?.map(onWire),
      deprecated,
      writeOnly: secret || undefined,
    });
  }
}

function orNull(schema: JsonSchema): JsonSchema {
  if (Object.keys(schema).length === 0 || schema.type === 'null') return schema;
  const isSimple = typeof schema.type === 'string' && !('enum' in schema || 'const' in schema);
  return isSimple
    ? { ...schema, type: [schema.type, 'null'] }
    : { anyOf: [schema, { type: 'null' }] };
}

const narrowedBy = (steps: readonly Step[], base: JsonSchema): JsonSchema =>
  steps.reduce(
    (schema, step) =>
      'jsonSchema' in step && step.jsonSchema ? narrow(schema, step.jsonSchema) : schema,
    base,
  );

/** Adds keywords to a schema. One that is there already keeps its force. */
function narrow(schema: JsonSchema, keywords: JsonSchema): JsonSchema {
  const narrowed = { ...schema };
  for (const [keyword, value] of Object.entries(keywords)) {
    const present = narrowed[keyword];
    if (present === undefined || present === value) narrowed[keyword] = value;
    else if (/^(?:exclusive)?(?:min|max)/i.test(keyword)) {
      const tighter = /min/i.test(keyword) ? Math.max : Math.min;
      narrowed[keyword] = tighter(present as number, value as number);
    } else narrowed.allOf = [...((narrowed.allOf ?? []) as unknown[]), { [keyword]: value }];
  }
  return narrowed;
}
