import type { ParameterizedContext } from 'koa';
import type { Dictionary } from '../../core/values/objects';

export interface BodyListener {
  /** `wasRead` says that the app has read the earlier body, so this one may be made from it. */
  onBody(body: unknown, wasRead: boolean): void;
  /** Koa is about to send. */
  onSend(): void;
}

interface Accessor {
  get(this: object): unknown;
  set?(this: object, value: unknown): void;
}

const WATCH = Symbol('watch');
interface Watched {
  [WATCH]: BodyWatch;
}

// One set for all requests. V8 would keep a closure here, and its whole request, until a full collection.
const accessor = (
  get: (watch: BodyWatch) => unknown,
  set?: (watch: BodyWatch, value: unknown) => void,
): PropertyDescriptor & ThisType<Watched> => ({
  configurable: true,
  get() {
    return get(this[WATCH]);
  },
  set(value: unknown) {
    set?.(this[WATCH], value);
  },
});

/** Sees what the app does with `ctx.body`, and changes none of it. */
export class BodyWatch {
  private static readonly ON_RESPONSE = {
    body: accessor(
      (watch) => watch.read(),
      (watch, body) => watch.write(body),
    ),
    status: accessor(
      (watch) => watch.inner.status.get.call(watch.response),
      (watch, status) => watch.setQuietly('status', status),
    ),
    writable: accessor((watch) => watch.readWritable()),
  };

  private static readonly ON_CONTEXT = {
    respond: accessor(
      (watch) => ((watch.wasAskedToRespond = true), watch.respond),
      (watch, respond) => (watch.respond = respond),
    ),
  };

  /** The value of `ctx.respond`. */
  respond: unknown;
  private readonly inner: Record<'body' | 'status' | 'writable', Accessor>;
  private wasRead = false;
  private wasAskedToRespond = false;
  /** Koa's setters read the body too. */
  private isInSetter = false;

  constructor(
    ctx: ParameterizedContext,
    private readonly response: object,
    private readonly listener: BodyListener,
  ) {
    this.respond = ctx.respond;
    this.inner = {
      body: accessorOf(response, 'body'),
      status: accessorOf(response, 'status'),
      writable: accessorOf(response, 'writable'),
    };
    (ctx as object as Watched)[WATCH] = (response as Watched)[WATCH] = this;
    Object.defineProperties(response, BodyWatch.ON_RESPONSE);
    Object.defineProperties(ctx, BodyWatch.ON_CONTEXT);
  }

  /** The listener is not told. */
  setQuietly(name: 'body' | 'status', value: unknown): void {
    const { isInSetter } = this;
    this.isInSetter = true;
    try {
      this.inner[name].set?.call(this.response, value);
    } finally {
      this.isInSetter = isInSetter;
    }
  }

  forgetReads(): void {
    this.wasRead = false;
  }

  private read(): unknown {
    this.wasRead ||= !this.isInSetter;
    this.wasAskedToRespond = false;
    return this.inner.body.get.call(this.response);
  }

  private write(body: unknown): void {
    const { wasRead } = this;
    this.wasRead = this.wasAskedToRespond = false;
    this.setQuietly('body', body);
    this.listener.onBody(body, wasRead);
  }

  /** Koa has no event for it, but begins to send by reading `respond` and then `writable`. */
  private readWritable(): unknown {
    if (this.wasAskedToRespond) {
      this.wasAskedToRespond = false;
      this.listener.onSend();
    }
    return this.inner.writable.get.call(this.response);
  }
}

/** Koa's own, or one that the app has put around that. */
function accessorOf(response: object, name: string): Accessor {
  for (let owner: unknown = response; owner; owner = Object.getPrototypeOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, name);
    if (descriptor?.get) return descriptor as Accessor;
  }
  // A test double has a plain property.
  let value = (response as Dictionary)[name];
  return { get: () => value, set: (given) => void (value = given) };
}
