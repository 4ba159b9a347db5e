import {
  isBlob,
  isBytes,
  isFetchResponse,
  isNodeStream,
  isWebStream,
} from '../../core/response/bodies';
import type { Filtered } from '../../core/response/filter';
import { isJsonBytes } from '../node/send/text';

/** Koa sends these as they are. */
export const isRaw = (body: unknown): boolean =>
  typeof body === 'string' ||
  isBytes(body) ||
  isNodeStream(body) ||
  isWebStream(body) ||
  isBlob(body) ||
  isFetchResponse(body);

/** Koa sends these as JSON. */
export const isData = (body: unknown): boolean =>
  body !== undefined && body !== null && !isRaw(body);

/** The problems that the library has set as a body. */
export const ownProblems = new WeakSet<object>();

export const isOwn = (body: unknown): boolean =>
  ownProblems.has(body as object) || isJsonBytes(body);

/** To Koa, a string is text and null is no body. */
export const bodyOf = ({ data }: Filtered): unknown =>
  isData(data) ? data : JSON.stringify(data ?? null);
