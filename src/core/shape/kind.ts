import type { Kind } from '../model/kind';
import type { Shape, ShapeSpec, StructBinding } from '../model/shape';
import { isPlainObject } from '../values/objects';
import { describeShape } from './describe';
import { fieldLoopOf } from './field-loop';
import { layoutOf } from './layout';
import { unrolledReader } from './unroll';
import { writeShape } from './write';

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
      return unrolledReader(loop) ?? loop.read.bind(loop);
    },
    // A subclass may have a toJSON of its own.
    write: (value: { toJSON(): unknown }, style) =>
      struct && style.isWire ? value.toJSON() : writeShape(shape, value, style),
    schema: (describer, mode) => describeShape(shape, describer, mode),
  };
}
