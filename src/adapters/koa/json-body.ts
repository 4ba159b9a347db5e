import type { ParameterizedContext } from 'koa';
import { dropIfPromise } from '../../core/checks/rules';
import { tryJson } from '../../core/json/input';
import { titleOf } from '../../core/request/problem';
import { SERIALIZED, type Filtered } from '../../core/response/filter';
import { removeBodyHeaders } from '../node/send/headers';
import { isEnvelopeOf, JsonHooks, type JsonHook } from '../node/send/json-hooks';
import { bodyOf, isData, isOwn, isRaw } from './bodies';
import { BodyWatch, type BodyListener } from './watch';

/** A body that may be sent. */
interface Cleared {
  readonly body: unknown;
  /** Present where it was not filtered, since this status needs no filter. */
  readonly onlyWith?: number;
}

const bodies = new WeakMap<object, JsonBody>();

/**
 * Filters the JSON in `ctx.body` once the middleware behind a guard is done. JSON that is set
 * before the guard, as by an error handler, is filtered as soon as that code has run.
 */
export class JsonBody implements BodyListener {
  private readonly hooks: JsonHooks;
  private readonly watch: BodyWatch;
  /** As it was last set. */
  private given: unknown;
  /** The JSON that middleware has read, and turned into the text or the bytes in `given`. */
  private source: unknown;
  private cleared: Cleared | undefined;
  /** The guards and dry runs whose later middleware is still at work. */
  private depth = 0;

  private constructor(
    private readonly ctx: ParameterizedContext,
    private readonly response: ParameterizedContext['response'],
  ) {
    this.hooks = new JsonHooks(ctx.res);
    this.given = response.body;
    this.watch = new BodyWatch(ctx, response, this);
    bodies.set(ctx, this);
  }

  /** `response` is the object that holds the body. */
  static async intercept(
    ctx: ParameterizedContext,
    response: object,
    hook: JsonHook,
    proceed: () => unknown,
  ): Promise<void> {
    const body = bodies.get(ctx) ?? new JsonBody(ctx, response as never);
    const filters = typeof hook !== 'function';
    body.hooks.add(hook);
    body.depth++;
    try {
      await proceed();
      body.observe();
      if (filters) await body.filter();
      // A dry run goes on as if it had filtered.
      else if (body.hooks.filters.length === 0) body.cleared = { body: body.given };
    } catch (error) {
      if (filters) body.dropUnfiltered();
      body.cleared = undefined;
      throw error;
    } finally {
      body.depth--;
      body.watch.forgetReads();
    }
  }

  onBody(body: unknown, wasRead: boolean): void {
    const { given, source, depth } = this;
    // Behind a guard, only these two are sure to be no data of a handler's.
    const isWrapper = isRaw(body) || (wasRead && (depth === 0 || isEnvelopeOf(body, given)));
    const { cleared } = this;
    if (isWrapper && cleared && cleared.body === given) this.cleared = { body };

    const json = source ?? (wasRead && isData(given) && !isOwn(given) ? given : undefined);
    this.given = body;
    this.source = undefined;
    if (json !== undefined && isRaw(body)) {
      this.source = typeof body === 'string' ? (tryJson(body, {})?.value ?? SERIALIZED) : json;
    }
    // That is after the code that has set it, and before the wrappers around that.
    if (depth === 0 && !this.isCleared()) queueMicrotask(() => this.onSend());
  }

  /** After a timeout, Koa sends what a handler has set so far. No middleware of ours can wait or throw here. */
  onSend(): void {
    if (this.isCleared() || this.ctx.res.writableEnded) return;
    this.observe();
    try {
      const filtered = this.startFiltering();
      if (dropIfPromise(filtered)) {
        throw new Error('JSON that is set before the guard needs a synchronous schema');
      }
      if (filtered) this.replace(filtered);
    } catch (error) {
      this.drop(500);
      this.set(titleOf(500));
      this.ctx.app.emit('error', error, this.ctx);
    }
  }

  /** What there is to filter. Undefined for text, bytes, a stream or no body. */
  private get json(): unknown {
    const { given, source, response } = this;
    if (this.watch.respond === false || isOwn(given)) return undefined;
    if (isData(given)) return given;
    if (source === undefined || !/json|javascript/.test(response.type)) return undefined;
    return typeof given === 'string' || response.get('Content-Encoding') ? source : SERIALIZED;
  }

  private isCleared(): boolean {
    const { cleared } = this;
    if (!cleared || cleared.body !== this.given) return false;
    return cleared.onlyWith === undefined || cleared.onlyWith === this.response.status;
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
    this.cleared = { body: this.given, onlyWith: json === undefined ? undefined : status };
    return undefined;
  }

  private async filter(): Promise<void> {
    if (this.isCleared()) return;
    try {
      const filtered = await this.startFiltering();
      if (filtered) this.replace(filtered);
    } catch (error) {
      this.drop(500);
      // After a timeout, nobody may be waiting for it.
      if (!this.ctx.res.writableEnded) throw error;
    }
  }

  /** An error handler that sets only a status would send it. */
  private dropUnfiltered(): void {
    const { status } = this.response;
    if (this.json !== undefined && this.hooks.filterFor(status)) this.drop(status);
  }

  private replace(filtered: Filtered): void {
    const { response } = this;
    if (this.source !== undefined) response.remove('Content-Encoding');
    // Koa 2 would reset it.
    const type = response.get('Content-Type');
    this.set(bodyOf(filtered));
    if (type) response.set('Content-Type', type);
  }

  private drop(status: number): void {
    const { response } = this;
    if (!response.headerSent) removeBodyHeaders(this.ctx.res);
    // With a JSON type, Koa 3 would turn no body into the text null.
    response.remove('Content-Type');
    this.set(undefined);
    response.status = status;
  }

  private set(body: unknown): void {
    this.watch.setQuietly('body', body);
    this.given = body;
    this.source = undefined;
    this.cleared = { body };
  }
}
