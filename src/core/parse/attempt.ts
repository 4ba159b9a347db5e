import { NO_MEMBER_FITS } from '../issues/common';
import { FAIL, Run, type LogEntry, type Memo, type Outcome, type Reader } from '../model/run';

const EMPTY_LOG: readonly LogEntry[] = [];

/** Reads an input on the side: its issues and async rules leave no trace in `run`. */
export function attempt(
  read: Reader,
  input: unknown,
  run: Run,
  depth: number,
  memo: Memo,
): Outcome {
  const trial = new Run().configure(run);
  trial.root = run.root;
  const { parent, key } = run;
  trial.origin = run.origin;
  trial.parent = parent;
  trial.key = key;
  trial.memo = memo;
  trial.skipsUserCode = run.skipsUserCode;
  trial.isInDto = run.isInDto;
  trial.isSharedKey = run.isSharedKey;
  trial.droppedRoom = run.droppedRoom;
  trial.outer = run.outer ?? run;
  trial.addedDigits = run.addedDigits;
  const value = read(input, trial, depth);
  // The slice drops an array's spare room, which adds up in a memo.
  const log = trial.log.length > 0 ? trial.log.slice() : EMPTY_LOG;
  const addedDigits = trial.addedDigits - run.addedDigits;
  return { value, log, truncated: trial.truncated, addedDigits, depth, parent, key };
}

export const isTooDeep = ({ issue }: LogEntry): boolean =>
  (issue?.ownCode ?? issue?.code) === 'too_deep';

export function adopt({ value, log, truncated, addedDigits }: Outcome, run: Run): unknown {
  for (const { issue, deferred, trail } of log) {
    if (issue) run.fail(issue, trail);
    else if (deferred) run.defer(deferred, trail);
    else run.noteDropped(trail);
  }
  run.truncated ||= truncated;
  run.addedDigits += addedDigits;
  return value;
}

interface Choice {
  /** Whether a member's loss ends the search. */
  readonly isFinal?: (index: number, memo: Memo) => boolean;
  /** The only member that an input can have been meant for. */
  readonly meantBy?: (input: unknown) => number | undefined;
}

/** Tries members in order. The ones that lose leave nothing behind, unless `choice` says so. */
export function firstFit(readers: readonly Reader[], { isFinal, meantBy }: Choice = {}): Reader {
  return (input, run, depth) => {
    const memo = run.memo ?? (new Map() as Memo);
    const losses: Outcome[] = [];
    for (const [index, read] of readers.entries()) {
      const outcome = attempt(read, input, run, depth, memo);
      if (outcome.value !== FAIL || isFinal?.(index, memo)) return adopt(outcome, run);
      losses.push(outcome);
    }
    const tooDeep = losses.flatMap(({ log }) => log.find(isTooDeep) ?? [])[0];
    if (tooDeep?.issue) return run.fail(tooDeep.issue, tooDeep.trail);
    run.fail(NO_MEMBER_FITS);
    const meant = losses[meantBy?.(input) ?? losses.length];
    if (!meant) return FAIL;
    // A union inside this one has said the same.
    const log = meant.log.filter(({ issue, trail }) => trail ?? issue?.code !== 'union');
    return adopt({ ...meant, log }, run);
  };
}

/**
 * Reads each input once while a union tries its members. Otherwise, members that share a
 * recursive part would read it again at every level, in exponential time.
 */
export function readOnce(
  read: Reader,
  input: unknown,
  run: Run,
  depth: number,
  isText: boolean,
  isContainer = typeof input === 'object' && input !== null,
): unknown {
  const { memo } = run;
  if (!memo) return read(input, run, depth);
  let outcomes = memo.get(read);
  if (!outcomes) memo.set(read, (outcomes = new Map<unknown, Outcome>()));
  let outcome = outcomes.get(input);
  // A rule may judge equal scalars by their places. In text, each list around one is made anew.
  const isSame =
    isContainer || (outcome?.key === run.key && (isText || outcome?.parent === run.parent));
  if (outcome?.depth !== depth || !isSame) {
    outcome = attempt(read, input, run, depth, memo);
    // Equal scalars stand in different places, and must not share what a transform made of them.
    if (isContainer || outcome.value === FAIL) outcomes.set(input, outcome);
  }
  return adopt(outcome, run);
}
