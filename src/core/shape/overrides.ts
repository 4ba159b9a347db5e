import { REQUIRED } from '../issues/common';
import { definitionOf, isTransform, type Definition } from '../model/definition';
import { FAIL, type Run } from '../model/run';
import type { Layout, Shape, ShapeSpec } from '../model/shape';
import { formOf, typesIn } from '../model/structure';
import { fullReaderOf } from '../parse/readers';
import { getOwn, type Dictionary } from '../values/objects';
import { shapeOfInstance } from './instance';

/** The type with which a subclass has replaced a field of its parent's. */
export const overrideOf = (
  subclass: Shape,
  parent: ShapeSpec,
  key: string,
): Definition | undefined =>
  subclass.spec.fields[key] === parent.fields[key]
    ? undefined
    : definitionOf(subclass.spec.fields[key]);

const changesInput = (type: Definition): boolean =>
  typesIn(type).some((inner) => inner.steps.some(isTransform) || formOf(inner) === 'opaque');

/** An instance is valid as it is, but for the fields that a subclass has overridden: those may be looser. */
export function readInstance(
  instance: Dictionary,
  spec: ShapeSpec,
  { fields, mode }: Layout,
  run: Run,
  depth: number,
): unknown {
  const subclass = shapeOfInstance(instance);
  if (!subclass || subclass.spec === spec) return instance;
  let isValid = true;
  for (const { key, definition } of fields) {
    const override = overrideOf(subclass, spec, key);
    if (!override) continue;
    const value = getOwn(instance, key);
    // Where both classes transform the field, its value is no input that could be checked.
    const isThere = value !== undefined && value !== null;
    if (isThere && changesInput(override) && changesInput(definition)) continue;
    // The instance is kept as it is, so no default can be filled in.
    const result =
      value === undefined && !definition.optional
        ? run.failAt(key, REQUIRED)
        : run.readAt(
            instance,
            key,
            fullReaderOf(definition, mode.with({ source: 'code', strict: false })),
            value,
            depth + 1,
          );
    if (result === FAIL) isValid = false;
  }
  return isValid ? instance : FAIL;
}
