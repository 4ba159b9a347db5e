import type { NextFunction, Request, Response } from 'express';
import type { Filtered } from '../../core/response/filter';
import { removeBodyHeaders } from '../node/send/headers';
import { isEnvelopeOf, JsonHooks, type JsonHook } from '../node/send/json-hooks';
import { asError } from '../node/send/server-error';
import { isExpress4 } from './exchange';

const NAMES = ['json', 'jsonp', 'send'] as const;
type Name = (typeof NAMES)[number];
type Method = (this: unknown, ...args: unknown[]) => unknown;

const METHODS = Symbol('json methods');
type Intercepted = Response & { [METHODS]?: JsonMethods };

// With a setter, a wrapper that later middleware assigns also comes to stand behind the filter.
const ACCESSORS: PropertyDescriptorMap = Object.fromEntries(
  NAMES.map((name) => [
    name,
    {
      configurable: true,
      get(this: Intercepted) {
        return this[METHODS]?.fronts[name];
      },
      set(this: Intercepted, method: Method) {
        this[METHODS]?.replace(name, method);
      },
    },
  ]),
);

/** A value that may be sent: it has been filtered, or its status needs no filter. */
interface Cleared {
  readonly data: unknown;
  readonly status: number;
  /** What `res` had then. A wrapper may put another method back before it passes the value on. */
  readonly fronts: Readonly<Record<Name, Method>>;
  isBeingSent: boolean;
}

/** Stands in front of `res.json`, `res.jsonp` and `res.send`, and of the app's wrappers around them. */
export class JsonMethods {
  fronts: Readonly<Record<Name, Method>>;
  private readonly hooks: JsonHooks;
  private cleared: Cleared | undefined;
  private passOn: (error: unknown) => void = () => undefined;

  private constructor(private readonly res: Intercepted) {
    this.hooks = new JsonHooks(res);
    const frontOf = (name: Name): Method =>
      this.front(name, Object.hasOwn(res, name) ? (res[name] as Method) : undefined);
    this.fronts = { json: frontOf('json'), jsonp: frontOf('jsonp'), send: frontOf('send') };
    Object.defineProperties(Object.defineProperty(res, METHODS, { value: this }), ACCESSORS);
  }

  /** `next` is that of the guard. */
  static add(res: Intercepted, hook: JsonHook, next: NextFunction): void {
    const methods = res[METHODS] ?? new JsonMethods(res);
    methods.hooks.add(hook);
    if (typeof hook !== 'function') methods.passOn = errorPathOf(res.req, next);
  }

  replace(name: Name, method: Method): void {
    this.fronts = { ...this.fronts, [name]: this.front(name, method) };
  }

  private front(name: Name, own: Method | undefined): Method {
    const call = (self: unknown, args: unknown[]): unknown => {
      // A sub-app gives `res` another prototype.
      const method = own ?? (Object.getPrototypeOf(this.res) as Record<Name, Method>)[name];
      return this.intercept(name, front, (given) => method.apply(self, given), args);
    };
    function front(this: unknown, ...args: unknown[]): unknown {
      return call(this, args);
    }
    return front;
  }

  private intercept(
    name: Name,
    front: Method,
    send: (args: unknown[]) => unknown,
    args: unknown[],
  ): unknown {
    const { res, hooks } = this;
    const [index, status] = placesIn(name, args, res);
    const value = args[index];
    if ((name === 'send' && !isSentAsJson(value)) || this.isCleared(name, front, value, status)) {
      return send(args);
    }
    hooks.observe(value, status);
    const active = hooks.filterFor(status);
    if (!active) return this.deliver(value, status, () => send(args));

    const sendFiltered = ({ data }: Filtered): unknown =>
      this.deliver(data, status, () =>
        name === 'send' && !isSentAsJson(data)
          ? res.status(status).json(data)
          : send(Object.assign([...args], { [index]: data })),
      );
    let filtered: Filtered | Promise<Filtered>;
    try {
      filtered = hooks.apply(active, value, status);
    } catch (error) {
      return this.fail(error);
    }
    if (!(filtered instanceof Promise)) return sendFiltered(filtered);
    filtered
      .then((each) => res.headersSent || (res.status(status), sendFiltered(each)))
      .catch((error: unknown) => this.fail(asError(error)));
    return res;
  }

  /** `send` calls `json`, and a wrapper passes its work on, often to the method that it has replaced. None of that is filtered again. */
  private isCleared(name: Name, front: Method, value: unknown, status: number): boolean {
    const { cleared } = this;
    if (!cleared) return false;
    if (front !== this.fronts[name] || isEnvelopeOf(value, cleared.data)) return true;
    // With a new error status, it is an error handler that calls.
    if (front !== cleared.fronts[name]) return status === cleared.status || status < 400;
    return status === cleared.status && (cleared.isBeingSent || value === cleared.data);
  }

  private deliver(data: unknown, status: number, send: () => unknown): unknown {
    const cleared: Cleared = { data, status, fronts: this.fronts, isBeingSent: true };
    this.cleared = cleared;
    try {
      return send();
    } catch (error) {
      this.cleared = undefined;
      throw error;
    } finally {
      cleared.isBeingSent = false;
    }
  }

  /** To throw would end the process, if the handler has called from a callback. */
  private fail(error: unknown): Response {
    const { res } = this;
    this.cleared = undefined;
    if (!res.headersSent) removeBodyHeaders(res.status(500));
    this.passOn(error);
    return res;
  }
}

/** `send` passes a number or a boolean to `json` by itself. */
const isSentAsJson = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);

/** The index of the value among the arguments, and the status. Express 4 takes a status on either side. */
function placesIn(
  name: Name,
  args: readonly unknown[],
  res: Response,
): [index: number, status: number] {
  if (args.length !== 2 || !isExpress4(res.app)) return [0, res.statusCode];
  const [first, second] = args;
  const isLast = typeof second === 'number' && (name !== 'send' || typeof first !== 'number');
  return isLast ? [0, second] : [1, Number(first)];
}

/** Gives an error to the `next` of the route or the router that the request has got to by then. */
function errorPathOf(
  req: Partial<Request> | undefined,
  next: NextFunction,
): (error: unknown) => void {
  const [route, routerNext] = [req?.route as unknown, req?.next];
  return (error) => {
    const hasMoved = req?.route !== route || req?.next !== routerNext;
    ((hasMoved && req?.next) || next)(error);
  };
}
