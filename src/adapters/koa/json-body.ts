import type { ParameterizedContext } from 'koa';
import { dropIfPromise } from '../../core/checks/rules';
import { tryJson } from '../../core/json/input';
import { titleOf } from '../../core/request/problem';
import { SERIALIZED, type Filtered } from '../../core/response/filter';
import { objectFrom } from '../../core/values/objects';
import { removeBodyHeaders } from '../node/send/headers';
import { isEnvelopeOf, JsonHooks, type JsonHook } from '../node/send/json-hooks';
import { accessorOf, bodyOf, isData, isOwn, isRaw, type Accessor } from './bodies';

const JSON_BODY = Symbol('json body');
interface Watched {
  [JSON_BODY]?: JsonBody;
}

// One accessor for all requests. V8 would keep a closure here, and its whole request, until a full collection.
const BODY: PropertyDescriptor & ThisType<Required<Watched>> = {
  configurable: true,
  get() {
    return this[JSON_BODY].read();
  },
  set(body: unknown) {
    this[JSON_BODY].write(body);
  },
};

// Koa reads this just before it sends. Nothing else shows what an error handler or a timeout before the guard has left.
const RESPOND: PropertyDescriptor & ThisType<Required<Watched>> = {
  configurable: true,
  get() {
    this[JSON_BODY].finish();
    return this[JSON_BODY].respond;
  },
  set(respond: unknown) {
    this[JSON_BODY].respond = respond;
  },
};

/** Whether `ctx.respond` is false. To ask this way does not count as Koa's asking. */
export const bypassesKoa = (ctx: ParameterizedContext): boolean =>
  ((ctx as Watched)[JSON_BODY] ?? ctx).respond === false;

/** A body that may be sent. */
interface Cleared {
  readonly body: unknown;
  readonly status: number;
  /** Otherwise it was only let through for its status. */
  readonly isFiltered: boolean;
}

/** Watches `ctx.body`, and filters its JSON once the middleware behind a guard is done. */
export class JsonBody {
  respond: unknown;
  private readonly hooks: JsonHooks;
  private readonly inner: Accessor;
  /** As it was last set. */
  private given: unknown;
  private wasRead = false;
  /** What the text or the bytes in `given` were made from, if middleware has read JSON and replaced it. */
  private source: unknown;
  private cleared: Cleared | undefined;
  /** The guards and dry runs whose later middleware is still at work. */
  private depth = 0;
  /** Koa's setter reads the body too. */
  private isWriting = false;

  private constructor(
    private readonly ctx: ParameterizedContext,
    private readonly response: ParameterizedContext['response'],
  ) {
    this.hooks = new JsonHooks(ctx.res);
    this.inner = accessorOf(response);
    this.given = response.body;
    this.respond = ctx.respond;
    (ctx as Watched)[JSON_BODY] = (response as Watched)[JSON_BODY] = this;
    Object.defineProperty(response, 'body', BODY);
    Object.defineProperty(ctx, 'respond', RESPOND);
  }

  /** `response` is the object that holds the body. */
  static async intercept(
    ctx: ParameterizedContext,
    response: object,
    hook: JsonHook,
    proceed: () => unknown,
  ): Promise<void> {
    const body = (ctx as Watched)[JSON_BODY] ?? new JsonBody(ctx, response as never);
    const filters = typeof hook !== 'function';
    body.hooks.add(hook);
    body.depth++;
    try {
      await proceed();
      body.observe();
      if (filters) await body.filter();
    } catch (error) {
      if (filters) body.dropUnfiltered();
      throw error;
    } finally {
      body.depth--;
    }
  }

  read(): unknown {
    this.wasRead ||= !this.isWriting;
    return this.inner.get.call(this.response);
  }

  write(body: unknown): void {
    const { given, source, wasRead } = this;
    if (wasRead && this.depth === 0 && isEnvelopeOf(body, given) && !this.isCleared(true)) {
      // An error handler has set the JSON, and a wrapper before it has put that into an envelope.
      if (!this.filterNow()) return;
      const entries = Object.entries(body as object);
      this.write(
        objectFrom(entries.map(([key, item]) => [key, item === given ? this.given : item])),
      );
      return;
    }
    const isWrapping = wasRead && (isRaw(body) || isEnvelopeOf(body, given));
    if (isWrapping && this.cleared && this.cleared.body === given) {
      this.cleared = { body, status: this.response.status, isFiltered: true };
    }
    const earlier = source ?? (wasRead && isData(given) && !isOwn(given) ? given : undefined);
    this.set(body);
    if (earlier === undefined || !isRaw(body)) return;
    this.source = typeof body === 'string' ? (tryJson(body, {})?.value ?? SERIALIZED) : earlier;
  }

  /** Koa is about to send. */
  finish(): void {
    if (this.isCleared(true)) return;
    this.filterNow();
    // The handler is still at work, and may change it.
    if (this.depth > 0) this.cleared = undefined;
  }

  private set(body: unknown): void {
    this.given = body;
    this.source = undefined;
    this.wasRead = false;
    this.isWriting = true;
    try {
      this.inner.set.call(this.response, body);
    } finally {
      this.isWriting = false;
    }
  }

  /** What there is to filter. Undefined for text, bytes, a stream or no body. */
  private get json(): unknown {
    const { given, source, response } = this;
    if (this.respond === false || isOwn(given)) return undefined;
    if (isData(given)) return given;
    if (source === undefined || !/json|javascript/.test(response.type)) return undefined;
    // Text that replaces JSON keeps its type, so only JSONP shows by that.
    if (source === SERIALIZED) return response.type.includes('javascript') ? source : undefined;
    return typeof given === 'string' || response.get('Content-Encoding') ? source : SERIALIZED;
  }

  /** Before all guards, a new body under the same status is a wrapper's work. */
  private isCleared(isOutside: boolean): boolean {
    const { cleared } = this;
    if (!cleared) return false;
    const isSameStatus = cleared.status === this.response.status;
    return cleared.body === this.given
      ? cleared.isFiltered || isSameStatus
      : isOutside && isSameStatus;
  }

  private observe(): void {
    const { json } = this;
    if (json !== undefined) this.hooks.observe(json, this.response.status);
  }

  /** Undefined where the body stays as it is. */
  private startFiltering(): Filtered | Promise<Filtered> | undefined {
    const { json, hooks } = this;
    const { status } = this.response;
    const active = json === undefined ? undefined : hooks.filterFor(status);
    if (active) return hooks.apply(active, json, status);
    if (hooks.filters.length > 0 || json !== undefined) {
      this.cleared = { body: this.given, status, isFiltered: false };
    }
    return undefined;
  }

  private async filter(): Promise<void> {
    if (this.isCleared(false)) return;
    try {
      const filtered = await this.startFiltering();
      if (filtered) this.replace(filtered);
    } catch (error) {
      this.drop(500);
      // After a timeout, nobody may be waiting for it.
      if (!this.ctx.res.writableEnded) throw error;
    }
  }

  /** Where no middleware of ours can wait or throw. It tells whether the body fits. */
  private filterNow(): boolean {
    this.observe();
    try {
      const filtered = this.startFiltering();
      if (dropIfPromise(filtered)) {
        throw new Error('JSON that is set before the guard needs a synchronous schema');
      }
      if (filtered) this.replace(filtered);
      return true;
    } catch (error) {
      this.drop(500);
      this.set(titleOf(500));
      this.ctx.app.emit('error', error, this.ctx);
      return false;
    }
  }

  private replace(filtered: Filtered): void {
    const { response } = this;
    if (this.source !== undefined) response.remove('Content-Encoding');
    // Koa 2 would reset it.
    const type = response.get('Content-Type');
    this.set(bodyOf(filtered));
    if (type) response.set('Content-Type', type);
    this.cleared = { body: this.given, status: response.status, isFiltered: true };
  }

  /** An error handler that sets only a status would send it. */
  private dropUnfiltered(): void {
    const { status } = this.response;
    if (this.json !== undefined && this.hooks.filterFor(status)) this.drop(status);
    this.cleared = undefined;
  }

  private drop(status: number): void {
    const { response } = this;
    this.cleared = undefined;
    if (!response.headerSent) removeBodyHeaders(this.ctx.res);
    // With a JSON type, Koa 3 would turn no body into the text null.
    response.remove('Content-Type');
    this.set(undefined);
    response.status = status;
  }
}
