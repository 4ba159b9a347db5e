import { fastPaths } from '../fast-paths';
import { bare, definitionOf, findDefinition, type Definition } from '../model/definition';
import type { Fields } from '../model/infer';
import type { Kind } from '../model/kind';
import type { Shape, ShapeSpec, StructBinding } from '../model/shape';
import { isStandardSchema } from '../model/standard';
import { partial, schemaOf } from '../shape/derive';
import { describeShape } from '../shape/describe';
import { fieldLoopOf } from '../shape/field-loop';
import { layoutOf } from '../shape/layout';
import { specOf } from '../shape/spec';
import { isPlainObject } from '../values/objects';

export function shapeKind(
  spec: ShapeSpec,
  struct?: StructBinding,
): Kind & { readonly structure: Shape } {
  const shape: Shape = {
    form: 'shape',
    spec,
    struct,
    name: spec.options.name ?? (struct?.owner.name || undefined),
    // A struct's keys are spelled the same wherever it stands.
    layout: (mode) =>
      layoutOf(spec, struct ? mode.with({ rename: undefined, ignoreCase: false }) : mode),
  };
  return {
    structure: shape,
    takes: () => ['object'],
    owns: (value) => (struct ? value instanceof struct.owner : isPlainObject(value)),
    reader(mode) {
      const loop = fieldLoopOf(shape, mode);
      return fastPaths?.unrolledReader(loop) ?? loop.read.bind(loop);
    },
    schema: (describer, mode) => describeShape(shape, describer, mode),
    patch(deepen) {
      const patch = partial(spec, (field) => schemaOf(deepen(field)));
      return struct ? struct.patchKind(patch) : shapeKind(patch);
    },
  };
}

/** The definition of a type, a struct or a plain shape. */
export const definitionOfAny = (schema: unknown): Definition =>
  findDefinition(schema) ??
  (isPlainObject(schema) && !isStandardSchema(schema)
    ? bare(shapeKind(specOf(schema as Fields)))
    : definitionOf(schema));
