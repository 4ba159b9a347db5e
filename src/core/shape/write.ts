import type { Definition } from '../model/definition';
import type { Style } from '../model/kind';
import { cachedByMode } from '../model/mode';
import type { Field, Shape } from '../model/shape';
import { renameKey } from '../text/rename';
import { getOwn, setOwn, type Dictionary } from '../values/objects';
import { isSecret, write, writeUntyped } from '../write/write';
import { unrolledWriter } from './unroll-write';

/** Writes a shape in a plain loop. Generated code is a short cut around this. */
function writeFields(shape: Shape, value: object, outer: Style): Dictionary {
  const { fields, rest, mode } = shape.layout(outer.mode);
  const style = { ...outer, mode };
  const written: Dictionary = {};
  for (const field of fields) {
    const item = getOwn(value as Dictionary, field.key);
    if (item === undefined || isHidden(field.definition, style)) continue;
    setOwn(written, keyIn(style, field), write(field.definition, item, style));
  }
  if (rest && isHidden(rest, style)) return written;
  for (const [key, item] of Object.entries(value)) {
    if (fields.some((field) => field.key === key) || Object.hasOwn(written, key)) continue;
    setOwn(written, key, rest ? write(rest, item, style) : writeUntyped(item, style));
  }
  return written;
}

export const isHidden = (definition: Definition, { isWire, isRequest }: Style): boolean =>
  isWire && !isRequest && isSecret(definition);

export function keyIn(
  { isWire, isRequest, rename }: Style,
  { key, wireName, outputName }: Field,
): string {
  if (isWire) return isRequest ? wireName : outputName;
  return rename ? renameKey(key, rename) : key;
}

export type ShapeWriter = (value: object) => Dictionary;

const plainWriter =
  (shape: Shape, style: Style): ShapeWriter =>
  (value) =>
    writeFields(shape, value, style);

const cacheFor = (isWire: boolean) =>
  cachedByMode((shape: Shape, mode): ShapeWriter => {
    const plain = plainWriter(shape, { isWire, mode });
    return unrolledWriter(shape, { isWire, mode }, plain) ?? plain;
  });

const [wireWriterOf, copierOf] = [cacheFor(true), cacheFor(false)];

export function shapeWriterOf(shape: Shape, style: Style): ShapeWriter {
  if (style.isRequest ?? style.rename) return plainWriter(shape, style);
  return (style.isWire ? wireWriterOf : copierOf)(shape, style.mode);
}
