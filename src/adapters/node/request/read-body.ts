import { parseJson } from '../../../core/json/input';
import type { SourceInput } from '../../../core/request/inputs';
import type { GuardedSource } from '../../../core/request/sources';
import type { Pair } from '../../../core/text/urlencoded';
import type { BodySettings } from './body-settings';

const READ = Symbol.for('structgate.read');

/** What a guard has read from a request's stream, for the guards and handlers after it. */
export interface ReadBody {
  /** Inflated. An upload's are not kept. */
  readonly bytes?: Buffer;
  /** Missing where the bytes were read for their signature alone. */
  readonly text?: string;
  readonly upload?: ReadUpload;
  /** Those of a multipart body, or the one that is the body. */
  readonly files?: { hold(): void; release(): void; remove(): Promise<void> };
  /** Until someone asks for `body`, it is not parsed, and nobody can have changed it. */
  isUntouched?: boolean;
}

/** A multipart body that a guard has read. */
export interface ReadUpload {
  /** For a later guard, to which middleware may have left other `fields`. */
  pairsFor(fields: object, guarded: GuardedSource, settings: BodySettings): Pair[];
}

/** The object that has `body`: Express's `req`, or Koa's `ctx.request`. */
export interface BodyHolder {
  body?: unknown;
  [READ]?: ReadBody;
}

export const readBodyOf = (holder: BodyHolder): ReadBody | undefined => holder[READ];

function settle(holder: BodyHolder, value: unknown): unknown {
  (holder[READ] as ReadBody).isUntouched = false;
  Object.defineProperty(holder, 'body', {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
  return value;
}

const PARSED_AT_FIRST_USE: PropertyDescriptor & ThisType<BodyHolder> = {
  enumerable: true,
  configurable: true,
  get(): unknown {
    return settle(this, parseJson(this[READ]?.text as string));
  },
  set(value: unknown) {
    settle(this, value);
  },
};

export function noteRead(holder: BodyHolder, read: ReadBody): void {
  holder[READ] = read;
}

/** Leaves the raw data where later parsers and handlers look for it. */
export function leaveBody(
  holder: BodyHolder,
  bytes: Buffer,
  text: string,
  input: SourceInput,
): void {
  const isUntouched =
    input.source === 'json' && (input.isFinished === true || input.origin !== undefined);
  holder[READ] = { bytes, text, isUntouched };
  if (isUntouched) Object.defineProperty(holder, 'body', PARSED_AT_FIRST_USE);
  else holder.body = text === '' ? {} : (input.root ?? input.value);
}

/** The files that a guard has stored for this request. */
export const filesOf = (holder: BodyHolder): ReadBody['files'] => holder[READ]?.files;
