import { generateShapeReader } from '../compile/fields';
import type { Kind } from '../definition';
import { cachedByMode, type Mode } from '../mode';
import { withoutUndefined, type JsonSchema, type SchemaBuilder } from '../schema/builder';
import { renameKey } from '../text/rename';
import { getOwn, isPlainObject, objectFrom, setOwn, type Dictionary } from '../values/objects';
import { isSecret, write, writeUntyped, type Style } from '../write';
import type { StructBinding } from './binding';
import { Layout } from './layout';
import { ShapeReader } from './reader';
import type { ShapeSpec } from './spec';

/** What structs and `t.object` have in common. */
export interface Shape {
  readonly spec: ShapeSpec;
  readonly name: string | undefined;
  readonly struct: StructBinding | undefined;
  layout(mode: Mode): Layout;
  plainReader(mode: Mode): ShapeReader;
}

export type ShapeKind = Kind & { readonly shape: Shape };

const layoutOf = cachedByMode((spec: ShapeSpec, mode) => new Layout(spec, mode));

const plainReaderOf = cachedByMode(
  (shape: Shape, mode) => new ShapeReader(shape.layout(mode), shape.struct),
);

export function shapeKind(spec: ShapeSpec, struct?: StructBinding): ShapeKind {
  const shape: Shape = {
    spec,
    struct,
    name: spec.options.name ?? (struct?.owner.name || undefined),
    // A struct's keys are spelled the same wherever it stands.
    layout: (mode) =>
      layoutOf(spec, struct ? mode.with({ rename: undefined, ignoreCase: false }) : mode),
    plainReader: (mode) => plainReaderOf(shape, mode),
  };
  return {
    shape,
    takes: () => ['object'],
    owns: (value) => (struct ? value instanceof struct.owner : isPlainObject(value)),
    reader(mode) {
      const plain = shape.plainReader(mode);
      return generateShapeReader(plain) ?? plain.read.bind(plain);
    },
    // A subclass may have a toJSON of its own.
    write: (value: { toJSON(): unknown }, style) =>
      struct && style.isWire ? value.toJSON() : writeShape(shape, value, style),
    schema: (builder, mode) => describeShape(shape, builder, mode),
  };
}

export function writeShape(shape: Shape, value: object, outer: Style): Dictionary {
  const { fields, rest, mode } = shape.layout(outer.mode);
  const style = { ...outer, mode };
  const written: Dictionary = {};
  for (const { key, definition, outputName } of fields) {
    const item = getOwn(value as Dictionary, key);
    if (item === undefined || (style.isWire && isSecret(definition))) continue;
    const plainKey = style.rename ? renameKey(key, style.rename) : key;
    setOwn(written, style.isWire ? outputName : plainKey, write(definition, item, style));
  }
  if (rest && style.isWire && isSecret(rest)) return written;
  for (const [key, item] of Object.entries(value)) {
    if (fields.some((field) => field.key === key) || Object.hasOwn(written, key)) continue;
    setOwn(written, key, rest ? write(rest, item, style) : writeUntyped(item, style));
  }
  return written;
}

function describeShape(shape: Shape, builder: SchemaBuilder, outer: Mode): JsonSchema {
  const layout = shape.layout(outer);
  const { isInput } = builder;
  const fields = layout.fields
    .filter(({ definition }) => isInput || !isSecret(definition))
    .map(({ definition, wireName, outputName }) => ({
      name: isInput ? wireName : outputName,
      schema: builder.describe(definition, layout.mode),
      isRequired: definition.default ? !isInput : !definition.optional,
    }));
  const required = fields.filter((field) => field.isRequired).map((field) => field.name);
  const others = layout.rest && builder.describe(layout.rest, layout.mode);
  return withoutUndefined({
    type: 'object',
    description: shape.spec.options.description,
    properties: objectFrom(fields.map(({ name, schema }) => [name, schema])),
    required: required.length > 0 ? required : undefined,
    additionalProperties: layout.isStrict ? false : others,
    dependentRequired: isInput ? dependenciesOf(layout) : undefined,
  });
}

/** After `partial()`, a key that a rule names calls for the others that it needs. */
function dependenciesOf({ fields, rules }: Layout): Dictionary | undefined {
  const entries = fields.flatMap(({ key, wireName }) => {
    const needs = rules.flatMap((rule) => (rule.keys.includes(key) ? rule.needs : []));
    const others = fields.filter(
      (field) => field.key !== key && needs.includes(field.key) && !field.definition.default,
    );
    return others.length > 0 ? [[wireName, others.map((field) => field.wireName)] as const] : [];
  });
  return entries.length > 0 ? objectFrom(entries) : undefined;
}
