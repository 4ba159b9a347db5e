import { Generator, js } from '../../src/core/compile/code';

/** Lets a copy of the library meet a runtime that forbids eval. It remembers, and uses its plain loops. */
export function forbidEval(generator = new Generator()) {
  const real = globalThis.Function;
  globalThis.Function = new Proxy(real, {
    construct() {
      throw new EvalError('Code generation from strings disallowed for this context');
    },
  });
  try {
    generator.build(js`1`);
  } finally {
    globalThis.Function = real;
  }
  if (generator.build(js`1`) !== undefined) throw new Error('The library still generates code');
}
