/** A result's issues as `'items.1.price too_small'`, or none. */
export const listed = (result) =>
  result.ok ? [] : result.issues.map(({ path, code }) => `${path.join('.')} ${code}`.trim());

export const issuesOf = (type, input, options?) => listed(type.safeParse(input, options));

export const messagesOf = (type, input, options?) =>
  type.safeParse(input, options).issues.map(({ message }) => message);

export const TEXT = { coerce: true };

/** `levels` objects, each under the key `next` of the one before. */
export function chainOf(levels, end = {}) {
  let value = end;
  for (let level = 1; level < levels; level++) value = { next: value };
  return value;
}
