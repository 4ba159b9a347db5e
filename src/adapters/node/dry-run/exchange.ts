import type { Exchange } from '../request/exchange';
import { noteRead, readBodyOf, type BodyHolder, type ReadBody } from '../request/read-body';
import { copyOf } from './copy';

/** The files of an earlier guard are not a dry run's to remove. */
const LENT_FILES: ReadBody['files'] = {
  hold: () => undefined,
  release: () => undefined,
  remove: () => Promise.resolve(),
};

/**
 * A request as it is now. Whatever a guard leaves in it goes to a holder of its own.
 * The body is copied down to `depth`, where the user's code could change it or the app could meanwhile.
 */
export function readOnlyExchange(real: Exchange, depth: number): Exchange {
  const read = readBodyOf(real.holder);
  // Asking for an untouched body would parse it.
  const holder: BodyHolder = { body: read?.isUntouched ? undefined : copyOf(real.body, depth) };
  if (read) noteRead(holder, { ...read, files: read.files && LENT_FILES });
  const { req, res, headers, params, rawBody, formsAreCutAt } = real;
  return {
    isReadOnly: true,
    req,
    res,
    headers,
    params,
    rawBody,
    formsAreCutAt,
    holder,
    body: holder.body,
    mayBeSkipped: () => real.mayBeSkipped(),
    routePath: () => real.routePath(),
    uploads: () => real.uploads(),
    preset: (source) => real.preset(source),
    signedCookies: () => real.signedCookies(),
    markRead: () => undefined,
  };
}
