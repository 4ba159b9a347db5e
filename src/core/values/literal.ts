/** A value that JSON can spell on its own. */
export type Literal = string | number | boolean | null;

export const isLiteral = (value: unknown): boolean =>
  value === null ||
  typeof value === 'string' ||
  typeof value === 'boolean' ||
  Number.isFinite(value);
