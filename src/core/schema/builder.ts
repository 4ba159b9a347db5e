import { isTransform, type Definition } from '../model/definition';
import type { Describer, JsonSchema } from '../model/kind';
import type { Mode } from '../model/mode';
import { shapeOf } from '../model/structure';
import { isSecret } from '../shape/secrets';
import { withoutUndefined } from '../values/objects';
import { writeDto } from '../write/dto';
import { planOf } from '../write/plan';
import { TO_JSON, type Target } from '../write/target';

/** An example is input, so it is not searched for the secrets that a row may hold. */
const EXAMPLE: Target = { ...TO_JSON, hidden: { has: () => false, closedClasses: new Set() } };

/** The schemas that are referred to by name, and where they will stand in the document. */
export class NamedSchemas {
  readonly byName = new Map<string, JsonSchema>();
  readonly #names = new Map<object, Map<string, string>>();

  constructor(readonly pointer: string) {}

  /** A reference to one variant of a subject. The first variant to be asked for gets the bare name. */
  refer(subject: object, wanted: string, variant: string, build: () => JsonSchema): JsonSchema {
    const variants = this.#names.get(subject) ?? new Map<string, string>();
    let name = variants.get(variant);
    if (name === undefined) {
      name = this.reserve(variants.size > 0 ? wanted + variant : wanted);
      this.#names.set(subject, variants.set(variant, name));
      this.byName.set(name, build());
    }
    return { $ref: this.pointer + name };
  }

  reserve(wanted: string): string {
    const safe = wanted.replace(/[^\w.-]/g, '_');
    let name = safe;
    for (let count = 2; this.byName.has(name); count++) name = `${safe}${count}`;
    this.byName.set(name, {});
    return name;
  }
}

/** Describes types in JSON Schema 2020-12: what they read, or what `toJSON` writes. */
export class SchemaBuilder implements Describer {
  constructor(
    readonly isInput: boolean,
    private readonly named: NamedSchemas,
  ) {}

  /** A named struct comes as a reference, unless `inline` is set. */
  describe(definition: Definition, mode: Mode, inline = false): JsonSchema {
    const isUnknown = !this.isInput && (definition.serialize ?? definition.steps.some(isTransform));
    const schema = isUnknown ? {} : this.constraints(definition, mode, inline);
    return {
      ...(definition.nullable ? orNull(schema) : schema),
      ...this.#annotations(definition, mode),
    };
  }

  refer(subject: object, name: string, mode: Mode, build: () => JsonSchema): JsonSchema {
    const variant = [mode.strict && 'Strict', mode.rename, this.isInput ? 'Input' : 'Output'];
    return this.named.refer(subject, name, variant.filter(Boolean).join(''), build);
  }

  protected constraints(definition: Definition, mode: Mode, inline: boolean): JsonSchema {
    const { kind, steps } = definition;
    const shape = shapeOf(definition);
    const build = (): JsonSchema => kind.schema(this, mode);
    let schema =
      shape?.name && !inline
        ? this.refer(kind, shape.name, shape.layout(mode).mode, build)
        : build();
    for (const step of steps) {
      if ('jsonSchema' in step && step.jsonSchema) schema = narrow(schema, step.jsonSchema);
    }
    return schema;
  }

  #annotations(definition: Definition, mode: Mode): JsonSchema {
    const { description, deprecated, examples, default: fallback, steps } = definition;
    const onWire = (value: unknown): unknown =>
      writeDto(planOf({ ...definition, serialize: undefined }, mode, EXAMPLE), value);
    const secret = isSecret(definition);
    const showsDefault =
      this.isInput && !secret && !steps.slice(0, fallback?.position).some(isTransform);
    return withoutUndefined({
      description,
      default: showsDefault ? onWire(fallback?.value) : undefined,
      examples: examples?.map(onWire),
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
