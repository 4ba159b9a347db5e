import type { Dtos } from '../../../core/request/check';
import { gateOf, type Gate } from './gate';

const LAYER = Symbol.for('structgate.layer');

/** What one guard gave, on top of what was there. */
interface Layer {
  readonly gate: Gate;
  readonly own: Dtos;
  readonly earlier: unknown;
}

/** The new `dto` of a request. Stacked guards add to what is there. */
export function stack(earlier: unknown, gate: Gate, own: Dtos): Dtos {
  if ('auth' in own) hideAuth(own, own);
  const dtos = earlier === undefined ? own : merged(earlier as Dtos, Object.freeze(own));
  const layer: Layer = { gate, own, earlier };
  return Object.freeze(Object.defineProperty(dtos, LAYER, { value: layer }));
}

/** It is not enumerable, so that a log of the DTOs prints no user. */
const hideAuth = (dtos: Dtos, { auth }: Dtos): Dtos =>
  Object.defineProperty(dtos, 'auth', { value: auth, enumerable: false });

function merged(earlier: Dtos, own: Dtos): Dtos {
  const dtos = { ...earlier, ...own };
  if ('auth' in own) return hideAuth(dtos, own);
  return 'auth' in Object(earlier) && !('auth' in dtos) ? hideAuth(dtos, earlier) : dtos;
}

/** A guard's own DTOs, even where a later guard has replaced one of them. */
export function dtosFrom(guard: unknown, dtos: unknown): unknown {
  const gate = gateOf(guard);
  const layer = (dtos as { [LAYER]?: Layer } | null | undefined)?.[LAYER];
  if (!layer) throw new Error('dtoOf() was given a guard that this request has not passed');
  return layer.gate === gate ? layer.own : dtosFrom(guard, layer.earlier);
}
