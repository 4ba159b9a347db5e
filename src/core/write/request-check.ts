import type { RawIssue } from '../issues/issue';
import type { Definition } from '../model/definition';
import type { Mode } from '../model/mode';
import { DEPTH_CEILING, Run } from '../model/run';
import { fullReaderOf } from '../parse/readers';

export const NOT_AN_INPUT: RawIssue = {
  code: 'custom',
  message:
    'has a transform, and the server would reject its output. Encode the input with a type that has no transform',
};

/** Reads an input as the server will, but without the user's rules, transforms and constructors. The run has the issues. */
export function checkAsInput(input: unknown, type: Definition, mode: Mode): Run {
  const run = new Run().configure({ maxDepth: DEPTH_CEILING });
  run.skipsUserCode = true;
  fullReaderOf(type, mode)(input, run, 0);
  return run;
}

export const isInputOf = (input: unknown, type: Definition, mode: Mode): boolean =>
  checkAsInput(input, type, mode).issueCount === 0;
