import type { Style } from '../model/kind';
import type { Shape } from '../model/shape';
import { renameKey } from '../text/rename';
import { getOwn, setOwn, type Dictionary } from '../values/objects';
import { isSecret, write, writeUntyped } from '../write/write';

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
