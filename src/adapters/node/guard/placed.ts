import { DefinitionError } from '../../../core/issues/errors';
import { FROM_OTHER_COPY } from '../../../core/model/copies';
import type { PlacedGuard } from '../../../openapi/route';
import { Gate } from './gate';

/** The key under which a guard keeps its gate. It survives in every framework's route table. */
export const GATE = Symbol.for('structgate.gate');

/** The mark of a guard that has a handler. */
export const ENDPOINT = Symbol('endpoint');

interface Marked {
  readonly [GATE]?: unknown;
  readonly [ENDPOINT]?: boolean;
  readonly handle?: Marked | null;
}

/** A wrapper such as that of express-async-errors copies a guard's `handle` and no symbol, so that has the marks too. */
const marksOf = (middleware: unknown): Marked => {
  const marked = (middleware ?? {}) as Marked;
  return marked[GATE] === undefined ? (marked.handle ?? marked) : marked;
};

export function gateOf(middleware: unknown): Gate | undefined {
  const gate = marksOf(middleware)[GATE];
  if (gate === undefined || gate instanceof Gate) return gate as Gate | undefined;
  throw new DefinitionError(`A guard ${FROM_OTHER_COPY}`);
}

export const isEndpoint = (middleware: unknown): boolean => marksOf(middleware)[ENDPOINT] === true;

/** Whether any of a route's middleware may respond. */
export const hasHandler = (middleware: readonly unknown[]): boolean =>
  middleware.some((each) => !gateOf(each) || isEndpoint(each));

/** The guards among some middleware, as a document or an audit sees them. A loader is one more, before its guard. */
export const guardsIn = (
  middleware: readonly unknown[],
  place: Pick<PlacedGuard, 'isOwn' | 'params' | 'covers'>,
): PlacedGuard[] =>
  middleware.flatMap((each, index) =>
    (gateOf(each)?.facts ?? []).map((facts) => {
      const auth = place.isOwn && isTooLate(middleware, index) ? undefined : facts.auth;
      return { ...facts, ...place, auth, isEndpoint: isEndpoint(each) };
    }),
  );

/** Whether one of a route's middleware stands behind its handler, where it protects nothing. */
function isTooLate(middleware: readonly unknown[], index: number): boolean {
  const before = middleware.slice(0, index);
  return before.some(isEndpoint) || (hasHandler(before) && !hasHandler(middleware.slice(index)));
}
