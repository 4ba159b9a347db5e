import { type Messages, withMessages } from '../model/messages';
import type { Deferred, LogEntry, Reader } from '../model/run';

/** Gives a type's messages to the issues that it reports itself, and not to those of its parts. */
export const withOwnMessages =
  (read: Reader, messages: Messages): Reader =>
  (input, run, depth) => {
    const mark = run.log.length;
    const value = read(input, run, depth);
    const { log } = run;
    for (let index = mark; index < log.length; index++) {
      const { issue, deferred, trail } = log[index] as LogEntry;
      if (trail && !trail.isOwn) continue;
      log[index] = {
        issue: issue && withMessages(issue, messages),
        deferred: deferred && deferredWith(deferred, messages),
        trail,
      };
    }
    return value;
  };

const deferredWith = (deferred: Deferred, messages: Messages): Deferred => ({
  ...deferred,
  judge: async () =>
    (await deferred.judge())?.map(({ issue, path }) => ({
      issue: withMessages(issue, messages),
      path,
    })),
});
