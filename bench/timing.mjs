const WARM_UP_MS = 250;
const SLICE_MS = 10;
const SLICES = 25;

/** Calls `act` on each input, again and again. Gives the nanoseconds for one call, and the last results. */
export function time(inputs, act) {
  const results = new Array(inputs.length);

  function passes(count) {
    const start = performance.now();
    for (let pass = 0; pass < count; pass++) {
      for (let index = 0; index < inputs.length; index++) results[index] = act(inputs[index]);
    }
    return performance.now() - start;
  }

  let passCount = 0;
  for (let spent = 0; spent < WARM_UP_MS; passCount++) spent += passes(1);
  const perSlice = Math.ceil((passCount * SLICE_MS) / WARM_UP_MS);
  const bestMs = Math.min(...Array.from({ length: SLICES }, () => passes(perSlice)));
  return { ns: (bestMs * 1e6) / perSlice / inputs.length, results, passes };
}
