import { inspect } from 'node:util';
import { forbidEval } from './no-eval';

/** A second copy of the library, which uses its plain loops. */
export function plainLibrary() {
  let plain = {};
  jest.isolateModules(() => {
    forbidEval(new (jest.requireActual('../../src/core/compile/code').Generator)());
    plain = jest.requireActual('structgate');
  });
  return plain;
}

export const everyObjectIn = (value) =>
  typeof value === 'object' && value !== null
    ? [value, ...Object.values(value).flatMap(everyObjectIn)]
    : [];

/** Shows classes, key order and frozenness, in a way that two copies of the library can share. */
export const reveal = (result) =>
  inspect([result, everyObjectIn(result).map(Object.isFrozen)], { depth: null });
