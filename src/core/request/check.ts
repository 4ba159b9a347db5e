import { finishDecoded } from '../json/document';
import type { Mode } from '../model/mode';
import { FAIL, type Run } from '../model/run';
import type { StandardSchema } from '../model/standard';
import { runDeferred } from '../parse/deferred';
import { fullReaderOf } from '../parse/readers';
import { noteRemovedKeys, reportThirdParty, validateOnce } from '../schema/third-party';
import { cached } from '../values/cache';
import type { SourceInput } from './inputs';
import { type SharedKeys, withoutSharedKeys } from './shared-keys';
import { sourceMode, type GuardedSource, type SourceName } from './sources';

export type Dtos = Partial<Record<SourceName | 'auth', unknown>>;

/** The options of a guard that checking depends on. */
export interface CheckOptions {
  readonly strict: boolean;
  readonly rejectBlankQuery?: boolean;
  /** For a dry run: the run notes the keys of the query and the body that their DTOs lack. */
  readonly notesDropped?: boolean;
}

const rejectingBlank = cached((mode: Mode) => mode.with({ rejectsBlank: true }));

/**
 * Checks every source, and then runs the async rules. `run` holds the issues, under their sources.
 * It gives a promise only if it has to wait.
 */
export function checkSources(
  sources: readonly GuardedSource[],
  inputs: readonly SourceInput[],
  { strict, rejectBlankQuery, notesDropped }: CheckOptions,
  run: Run,
  sharedKeys?: SharedKeys,
): Dtos | Promise<Dtos> {
  const dtos: Dtos = {};

  function checkFrom(first: number): Dtos | Promise<Dtos> {
    for (let index = first; index < sources.length && !run.truncated; index++) {
      const guarded = sources[index] as GuardedSource;
      const { name, definition, thirdParty } = guarded;
      const input = inputs[index] as SourceInput;
      const { value, source, root = value, isAbsent } = input;
      if (input.isFinished) {
        dtos[name] = value;
        continue;
      }
      const usual = sourceMode(name, source, strict);
      const mode = rejectBlankQuery && name === 'query' ? rejectingBlank(usual) : usual;
      if (notesDropped) run.droppedRoom = name === 'query' || name === 'body' ? run.maxErrors : 0;
      // A third-party schema may change what it is given, so its copy is not frozen.
      const read = fullReaderOf(definition, thirdParty ? mode.with({ freeze: false }) : mode);
      run.root = root;
      run.parent = run.key = undefined;
      const isShared = (run.isSharedKey = sharedKeys?.(guarded, input));
      const mark = run.log.length;
      const dto = finishDecoded(input, read, run);
      run.locate(mark, name);
      if (thirdParty && dto !== FAIL) {
        const own = isShared
          ? withoutSharedKeys(thirdParty, dto, (key) => isShared(value as object, key))
          : dto;
        return validateWithThirdParty(thirdParty, own, isAbsent, name, run).then((result) => {
          noteRemovedKeys(own, result?.value, run, [name]);
          if (!isAbsent || result?.value !== undefined) dtos[name] = result?.value;
          return checkFrom(index + 1);
        });
      }
      if (dto !== undefined) dtos[name] = dto;
    }
    return run.issueCount === 0 && run.log.length > 0 ? runDeferred(run).then(() => dtos) : dtos;
  }

  return checkFrom(0);
}

async function validateWithThirdParty(
  schema: StandardSchema,
  input: unknown,
  isAbsent: boolean | undefined,
  name: SourceName,
  run: Run,
): Promise<{ value: unknown } | undefined> {
  if (!run.mayGoOn()) return undefined;
  const result = await validateOnce(schema, input);
  if (!result.issues) return result;
  // Only asking shows whether it is optional. If not, the issues for `{}` name the missing fields.
  const without = isAbsent && (await validateOnce(schema, undefined));
  if (without && !without.issues) return without;
  reportThirdParty(result.issues, run, [name]);
  return undefined;
}
