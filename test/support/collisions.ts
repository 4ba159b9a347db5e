/** The number that undoes a multiplication by an odd one, in 32 bits. */
function inverseOf(odd) {
  let inverse = odd;
  for (let round = 0; round < 4; round++) inverse = Math.imul(inverse, 2 - Math.imul(odd, inverse));
  return inverse;
}

function undoShift(mixed, bits) {
  let value = mixed;
  for (let shift = bits; shift < 32; shift += bits) value ^= mixed >>> shift;
  return value;
}

/** Up to 65,536 integers whose hashes in V8 end in 16 zeros. It runs that hash backwards. */
export const collidingIntegers = (count) =>
  Array.from({ length: count }, (_, n) => {
    let key = Math.imul(undoShift(n << 16, 16), inverseOf(2057));
    key = Math.imul(undoShift(key, 4), inverseOf(5));
    return Math.imul(undoShift(key, 12) + 1, inverseOf(2 ** 15 - 1));
  });
