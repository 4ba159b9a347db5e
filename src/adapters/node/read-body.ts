import type { SourceInput } from '../../core/request/inputs';

const READ = Symbol('body that a guard has read');

/** What a guard has read from a request's stream, for the guards and handlers after it. */
export class ReadBody {
  /** Until someone asks for `body`, it is not parsed, and nobody can have changed it. */
  isUntouched = false;

  constructor(
    readonly bytes: Buffer,
    readonly text: string,
  ) {}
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
    return settle(this, JSON.parse((this[READ] as ReadBody).text));
  },
  set(value: unknown) {
    settle(this, value);
  },
};

/** Leaves the raw data where later parsers and handlers look for it. */
export function leaveBody(holder: BodyHolder, read: ReadBody, input: SourceInput): void {
  holder[READ] = read;
  if (input.isFinished === true || input.origin) {
    read.isUntouched = true;
    Object.defineProperty(holder, 'body', PARSED_AT_FIRST_USE);
  } else holder.body = read.text === '' ? {} : (input.root ?? input.value);
}
