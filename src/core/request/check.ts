import type { PathKey } from '../issues/issue';
import { Mode } from '../mode';
import { runDeferred } from '../parse/deferred';
import { readerOf } from '../parse/reader';
import { FAIL, trailOf, type Run } from '../parse/run';
import type { StandardSchema } from '../standard';
import type { SourceInput } from './inputs';
import type { SourceName } from './problem';
import type { GuardedSource } from './sources';

export type Dtos = Partial<Record<SourceName, unknown>>;

/** Checks every source, and then runs the async rules. `run` holds the issues, under their sources. */
export async function checkSources(
  sources: readonly GuardedSource[],
  inputs: readonly SourceInput[],
  strict: boolean,
  run: Run,
): Promise<Dtos> {
  const dtos: Dtos = {};
  for (const [index, { name, definition, foreign }] of sources.entries()) {
    const { value, source, root = value } = inputs[index] as SourceInput;
    const mode = Mode.of(source, strict && (name === 'body' || name === 'query'));
    run.root = root;
    // A foreign schema may change what it is given, so its copy is not frozen.
    const dto = run.readAt(
      name,
      readerOf(definition, foreign ? mode.with({ freeze: false }) : mode),
      value,
      0,
    );
    if (foreign && dto !== FAIL) dtos[name] = (await askForeign(foreign, dto, name, run))?.value;
    else if (dto !== undefined) dtos[name] = dto;
    if (run.truncated) break;
  }
  if (run.faultCount === 0 && run.notes.length > 0) await runDeferred(run);
  return dtos;
}

async function askForeign(
  schema: StandardSchema,
  input: unknown,
  name: SourceName,
  run: Run,
): Promise<{ value: unknown } | undefined> {
  if (!run.mayGoOn()) return undefined;
  const result = await schema['~standard'].validate(input);
  if (!result.issues) return result;
  if (result.issues.length === 0) run.failAt(name, { code: 'custom' });
  for (const { message, path = [] } of result.issues) {
    const keys = Array.from(path, (segment): PathKey => {
      const key = typeof segment === 'object' ? segment.key : segment;
      return typeof key === 'number' ? key : String(key);
    });
    run.fail({ code: 'custom', message }, trailOf([name, ...keys]));
    if (run.truncated) break;
  }
  return undefined;
}
