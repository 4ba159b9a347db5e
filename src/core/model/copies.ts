// An app has two copies of the library where its bundle holds one, and a module outside it loads
// another. Plain values, such as a reply, are marked with registered symbols and work in both.
// A type or a guard holds its own copy's functions, so the other copy rejects it.

export const FROM_OTHER_COPY =
  'comes from another copy of structgate. Keep structgate out of the bundle, or run npm dedupe';

/** For a value that this copy has no definition of: whether it is a type or a struct all the same. */
export function isOtherCopySchema(schema: unknown): boolean {
  const { '~standard': standard, toJSONSchema } = (schema ?? {}) as {
    '~standard'?: { vendor?: unknown };
    toJSONSchema?: unknown;
  };
  return standard?.vendor === 'structgate' && typeof toJSONSchema === 'function';
}
