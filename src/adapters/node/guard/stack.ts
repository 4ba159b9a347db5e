import type { Dictionary } from '../../../core/values/objects';
import type { Gate } from './gate';
import { gateOf } from './placed';

const LAYER = Symbol.for('structgate.layer');

/** What one guard gave, on top of what was there. */
interface Layer {
  readonly gate: Gate;
  readonly own: Dictionary;
  readonly earlier: unknown;
}

const layerOf = (dtos: unknown): Layer | undefined =>
  (dtos as { [LAYER]?: Layer } | null | undefined)?.[LAYER];

/** The new `dto` of a request. Stacked guards add to what is there. */
export function stack(earlier: unknown, gate: Gate, own: Dictionary): object {
  for (const key of gate.hiddenKeys) hide(own, key, own[key]);
  const dtos =
    earlier === undefined ? own : merged(Object(earlier) as Dictionary, Object.freeze(own), gate);
  const layer: Layer = { gate, own, earlier };
  return Object.freeze(Object.defineProperty(dtos, LAYER, { value: layer }));
}

/** It is not enumerable, so that a log of the DTOs prints no user and no record. */
const hide = (dtos: Dictionary, key: string, value: unknown): unknown =>
  Object.defineProperty(dtos, key, { value, enumerable: false });

function merged(earlier: Dictionary, own: Dictionary, { hiddenKeys }: Gate): Dictionary {
  const dtos = { ...earlier, ...own };
  for (const key of hiddenKeys) hide(dtos, key, own[key]);
  for (let layer = layerOf(earlier); layer; layer = layerOf(layer.earlier)) {
    // A guard from an older copy of the library hides only its user.
    for (const key of (layer.gate as Partial<Gate>).hiddenKeys ?? ['auth']) {
      if (!Object.hasOwn(dtos, key) && Object.hasOwn(earlier, key)) hide(dtos, key, earlier[key]);
    }
  }
  return dtos;
}

/** A guard's own DTOs, even where a later guard has replaced one of them. */
export function dtosFrom(guard: unknown, dtos: unknown): unknown {
  const gate = gateOf(guard);
  const layer = layerOf(dtos);
  if (!layer) throw new Error('dtoOf() was given a guard that this request has not passed');
  return layer.gate === gate ? layer.own : dtosFrom(guard, layer.earlier);
}
