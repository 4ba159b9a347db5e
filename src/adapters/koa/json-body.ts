import type { ParameterizedContext } from 'koa';
import { dropIfPromise } from '../../core/checks/rules';
import { titleOf } from '../../core/request/problem';
import {
  isBlob,
  isBytes,
  isFetchResponse,
  isNodeStream,
  isWebStream,
} from '../../core/response/bodies';
import { SERIALIZED, type Filtered } from '../../core/response/filter';
import { removeBodyHeaders } from '../node/send/headers';
import { JsonHooks, type JsonHook } from '../node/send/json-hooks';
import { isJsonBytes } from '../node/send/text';

interface Accessor {
  get(this: object): unknown;
  set(this: object, body: unknown): void;
}

/** The status that a body was let through for, and what a filter has made of it. */
interface Cleared {
  readonly status: number;
  readonly filtered?: unknown;
}

const JSON_BODY = Symbol('json body');
type Response = ParameterizedContext['response'] & { [JSON_BODY]?: JsonBody };

// One accessor for all responses. V8 would keep a closure here, and its whole request, until a full collection.
const ACCESSOR: PropertyDescriptor & ThisType<Required<Pick<Response, typeof JSON_BODY>>> = {
  configurable: true,
  get() {
    return this[JSON_BODY].read();
  },
  set(body: unknown) {
    this[JSON_BODY].write(body);
  },
};

/** The problems that the library has set as a body. */
export const ownProblems = new WeakSet<object>();

/** Watches `ctx.body`, and filters its JSON once the middleware behind a guard is done. */
export class JsonBody {
  private readonly hooks: JsonHooks;
  /** Koa's own, or one that the app has put around that. */
  private readonly inner: Accessor;
  /** As it was last set. */
  private given: unknown;
  private wasRead = false;
  /** JSON was read, and then replaced by text or bytes. */
  private wasSerialized = false;
  private cleared: Cleared | undefined;
  /** An error handler before the guard is at work. No code of ours runs after it, so its JSON is filtered as it is read. */
  private isAfterError = false;
  /** Koa's setter reads the body too. */
  private isWriting = false;

  private constructor(
    private readonly ctx: ParameterizedContext,
    private readonly response: Response,
  ) {
    this.hooks = new JsonHooks(ctx.res);
    this.inner = accessorOf(response);
    this.given = response.body;
    Object.defineProperty(
      Object.defineProperty(response, JSON_BODY, { value: this }),
      'body',
      ACCESSOR,
    );
  }

  /** `response` is the object that holds the body. */
  static async intercept(
    ctx: ParameterizedContext,
    response: object,
    hook: JsonHook,
    proceed: () => unknown,
  ): Promise<void> {
    const body = (response as Response)[JSON_BODY] ?? new JsonBody(ctx, response as Response);
    const filters = typeof hook !== 'function';
    body.hooks.add(hook);
    try {
      await proceed();
      body.observe();
      if (filters) await body.filter();
    } catch (error) {
      body.startErrorHandling(filters);
      throw error;
    }
  }

  read(): unknown {
    if (this.isWriting) return this.inner.get.call(this.response);
    this.wasRead = true;
    const filtered = this.isAfterError ? this.filterAfterError() : undefined;
    return filtered ?? this.inner.get.call(this.response);
  }

  write(body: unknown): void {
    this.wasSerialized =
      isRaw(body) && (this.wasSerialized || (this.wasRead && isData(this.given)));
    // What replaces a body that has been let through is a wrapper's work, such as an envelope.
    if (this.cleared?.status === this.response.status) this.isAfterError = false;
    else if (this.isAfterError) this.cleared = undefined;
    this.given = body;
    this.wasRead = false;
    this.set(body);
  }

  private set(body: unknown): void {
    this.isWriting = true;
    try {
      this.inner.set.call(this.response, body);
    } finally {
      this.isWriting = false;
    }
  }

  /** What there is to filter. Undefined for text, bytes, a stream or no body. */
  private get json(): unknown {
    const { given, response, ctx } = this;
    if (ctx.respond === false || isOwn(given)) return undefined;
    if (this.wasSerialized && /json|javascript/.test(response.type)) return SERIALIZED;
    return isData(given) ? given : undefined;
  }

  private observe(): void {
    const { json } = this;
    if (json !== undefined) this.hooks.observe(json, this.response.status);
  }

  private async filter(): Promise<void> {
    const { json, cleared, response, hooks } = this;
    const { status } = response;
    const wasAfterError = this.isAfterError;
    this.isAfterError = false;
    // A later guard has filtered it already.
    const isDone =
      !wasAfterError && cleared && (cleared.status === status || cleared.filtered === json);
    if (json === undefined || isDone) return;
    const active = hooks.filterFor(status);
    this.cleared = { status };
    if (!active) return;
    try {
      const filtered = bodyOf(await hooks.apply(active, json, status));
      // Koa 2 would reset it.
      const type = response.get('Content-Type');
      this.set((this.given = filtered));
      if (type) response.set('Content-Type', type);
      this.cleared = { status, filtered };
    } catch (error) {
      this.drop(500);
      throw error;
    }
  }

  private startErrorHandling(filters: boolean): void {
    const { status } = this.response;
    // An error handler that sets only a status would send it.
    if (filters && this.json !== undefined && this.hooks.filterFor(status)) this.drop(status);
    this.cleared = undefined;
    this.isAfterError = true;
  }

  /** It must not throw, since Koa's own error handler reads the body too. */
  private filterAfterError(): unknown {
    const { json, hooks } = this;
    const { status } = this.response;
    if (json === undefined) return undefined;
    if (this.cleared?.status === status) return this.cleared.filtered;
    this.cleared = { status };
    hooks.observe(json, status);
    const active = hooks.filterFor(status);
    if (!active) return undefined;
    try {
      const filtered = hooks.apply(active, json, status);
      if (dropIfPromise(filtered)) {
        throw new Error(`The ${status} response of an error handler needs a synchronous schema`);
      }
      return (this.cleared = { status, filtered: bodyOf(filtered) }).filtered;
    } catch (error) {
      this.drop(500);
      this.write(titleOf(500));
      this.ctx.app.emit('error', error, this.ctx);
      return undefined;
    }
  }

  private drop(status: number): void {
    const { response } = this;
    this.cleared = undefined;
    if (!response.headerSent) removeBodyHeaders(this.ctx.res);
    // With a JSON type, Koa 3 would turn no body into the text null.
    response.remove('Content-Type');
    this.write(undefined);
    response.status = status;
  }
}

/** Koa sends these as they are. */
const isRaw = (body: unknown): boolean =>
  typeof body === 'string' ||
  isBytes(body) ||
  isNodeStream(body) ||
  isWebStream(body) ||
  isBlob(body) ||
  isFetchResponse(body);

const isData = (body: unknown): boolean => body !== undefined && body !== null && !isRaw(body);

const isOwn = (body: unknown): boolean => ownProblems.has(body as object) || isJsonBytes(body);

/** To Koa, a string is text and null is no body. */
const bodyOf = ({ data }: Filtered): unknown =>
  isData(data) ? data : JSON.stringify(data ?? null);

function accessorOf(response: object): Accessor {
  for (let owner: unknown = response; owner; owner = Object.getPrototypeOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, 'body');
    if (descriptor?.set) return descriptor as Accessor;
  }
  // A test double has a plain property.
  let { body } = response as { body?: unknown };
  return { get: () => body, set: (value) => void (body = value) };
}
