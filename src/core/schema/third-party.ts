import type { PathKey } from '../issues/issue';
import type { StandardIssue, StandardResult, StandardSchema } from './standard';

interface ZodSchema {
  safeParseAsync(
    input: unknown,
  ): Promise<
    { success: true; data: unknown } | { success: false; error: { issues: StandardIssue[] } }
  >;
}

const isZod = (schema: StandardSchema): schema is StandardSchema & ZodSchema =>
  schema['~standard'].vendor === 'zod' && 'safeParseAsync' in schema;

/**
 * Zod's own `validate` tries a synchronous pass first, and drops the promise of an async refinement.
 * That would run it twice, and its rejection would end the process.
 */
export async function validateOnce(
  schema: StandardSchema,
  input: unknown,
): Promise<StandardResult<unknown>> {
  if (!isZod(schema)) return schema['~standard'].validate(input);
  const result = await schema.safeParseAsync(input);
  return result.success ? { value: result.data } : { issues: result.error.issues };
}

export const thirdPartyPath = ({ path = [] }: StandardIssue): PathKey[] =>
  Array.from(path, (segment) => {
    const key = typeof segment === 'object' ? segment.key : segment;
    return typeof key === 'number' ? key : String(key);
  });
