import { dropIfPromise } from '../checks/rules';
import { DefinitionError } from '../issues/errors';
import type { PathKey } from '../issues/issue';
import { missingKeys } from '../issues/missing-keys';
import { FAIL, type Run, trailOf } from '../model/run';
import type { StandardIssue, StandardResult, StandardSchema } from '../model/standard';
import { isError } from '../values/objects';

type ZodResult =
  { success: true; data: unknown } | { success: false; error: { issues: StandardIssue[] } };

interface ZodSchema {
  safeParse(input: unknown): ZodResult;
  safeParseAsync(input: unknown): Promise<ZodResult>;
  /** Zod 4 has these. */
  clone?(): ZodSchema;
  readonly _zod?: { run: (payload: unknown, context: object) => unknown };
}

const isZod = (schema: StandardSchema): schema is StandardSchema & ZodSchema =>
  schema['~standard'].vendor === 'zod' && 'safeParseAsync' in schema;

const fromZod = (result: ZodResult): StandardResult<unknown> =>
  result.success ? { value: result.data } : { issues: result.error.issues };

/**
 * Zod's own `validate` tries a synchronous pass first, and drops the promise of an async refinement.
 * That would run it twice, and its rejection would end the process.
 */
export async function validateOnce(
  schema: StandardSchema,
  input: unknown,
): Promise<StandardResult<unknown>> {
  return isZod(schema)
    ? fromZod(await schema.safeParseAsync(input))
    : schema['~standard'].validate(input);
}

export type Validator = (
  input: unknown,
) => StandardResult<unknown> | Promise<StandardResult<unknown>>;

class IsAsync extends DefinitionError {}

const mustBeSync = (): DefinitionError =>
  new IsAsync(
    'The schema in t.from() returned a promise, and must be synchronous. Use checkAsync for an async rule',
  );

/** Zod 3 notices a promise by itself. */
function parseWithZod3(schema: ZodSchema, input: unknown): ZodResult {
  try {
    return schema.safeParse(input);
  } catch (error) {
    throw isError(error) && error.message.includes('during synchronous parse')
      ? mustBeSync()
      : error;
  }
}

function expectSync<Result>(result: Result | PromiseLike<unknown>): Result {
  if (dropIfPromise(result)) throw mustBeSync();
  return result;
}

/** Makes the function that runs a schema once, and throws if that is async. */
export function syncValidator(schema: StandardSchema): (input: unknown) => StandardResult<unknown> {
  if (!isZod(schema)) {
    return (input) => expectSync<StandardResult<unknown>>(schema['~standard'].validate(input));
  }
  const internals = schema._zod;
  const copy = internals && schema.clone?.();
  if (!internals || !copy?._zod) return (input) => fromZod(parseWithZod3(schema, input));
  // `safeParse` too would drop the promise of an async refinement. Zod's async run gives it, if there is one.
  copy._zod.run = (payload, context) =>
    expectSync(internals.run(payload, { ...context, async: true }));
  return (input) => fromZod(copy.safeParse(input));
}

/** Makes the function that runs a schema, and gives a promise only if the schema has to wait. */
export function eagerValidator(schema: StandardSchema): Validator {
  if (!isZod(schema)) return (input) => schema['~standard'].validate(input);
  const validateNow = syncValidator(schema);
  let isAsync = false;
  return (input) => {
    try {
      if (!isAsync) return validateNow(input);
    } catch (error) {
      if (!(error instanceof IsAsync)) throw error;
      // Only running it shows that. From now on it is known.
      isAsync = true;
    }
    return validateOnce(schema, input);
  };
}

/** Notes the keys that a third-party schema has removed, below `above`. */
export function noteRemovedKeys(
  input: unknown,
  output: unknown,
  run: Run,
  above: readonly PathKey[] = [],
): void {
  if (run.droppedRoom === 0) return;
  for (const path of missingKeys(input, output, run.droppedRoom)) {
    run.noteDropped(trailOf([...above, ...path]));
  }
}

/** Reports a third-party schema's issues, below `above`. */
export function reportThirdParty(
  issues: readonly StandardIssue[],
  run: Run,
  above: readonly PathKey[] = [],
): typeof FAIL {
  if (issues.length === 0) run.fail({ code: 'custom' }, trailOf(above));
  for (const issue of issues) {
    run.fail(
      { code: 'custom', message: issue.message, cause: issue },
      trailOf([...above, ...thirdPartyPath(issue)]),
    );
    if (run.truncated) break;
  }
  return FAIL;
}

export const thirdPartyPath = ({ path = [] }: StandardIssue): PathKey[] =>
  Array.from(path, (segment) => {
    const key = typeof segment === 'object' ? segment.key : segment;
    return typeof key === 'number' ? key : String(key);
  });
