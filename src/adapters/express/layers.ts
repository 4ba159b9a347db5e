type Path = string | RegExp;

/** An entry of a router's internal stack, in Express 4 or 5. */
export interface Layer {
  readonly name: string;
  readonly handle: object;
  readonly method?: string;
  readonly match?: unknown;
  readonly route?: { readonly path: Path | Path[]; readonly stack: readonly Layer[] };
  // Express 5. Before router 2.3, there is no rawPath.
  readonly rawPath?: Path | Path[];
  readonly slash?: boolean;
  readonly matchers?: readonly ((path: string) => unknown)[];
  // Express 4.
  readonly regexp?: RegExp;
  readonly keys?: readonly { readonly name: string | number }[];
}

interface Holder {
  readonly stack?: unknown;
  readonly lazyrouter?: unknown;
  readonly _router?: Holder;
  readonly router?: Holder;
  readonly strict?: boolean;
  readonly caseSensitive?: boolean;
  readonly mergeParams?: boolean;
}

/** In Express 4, reading `app.router` throws. */
export const routerOf = (holder: Holder): Holder | undefined =>
  holder.stack ? holder : holder.lazyrouter ? holder._router : holder.router;

/** Whether a layer takes a path below its router. */
export const matchesPath = ({ matchers, regexp, slash }: Layer, path: string): boolean =>
  slash === true || (matchers?.some((match) => match(path)) ?? regexp?.test(path) ?? false);

/** The middleware of a layer. OpenTelemetry and Sentry put a wrapper in its place, which links to it. */
export function handleOf({ handle }: Pick<Layer, 'handle'>): object {
  const { __original: traced, __sentry_original__: original = traced } = handle as {
    __original?: object;
    __sentry_original__?: object;
  };
  return original ? handleOf({ handle: original }) : handle;
}

/** The layers of an app, a router or a route. Other middleware has none, nor has a connect app, whose entries cannot match. */
export function stackOf(holder: Holder): readonly Layer[] {
  const stack = routerOf(holder)?.stack;
  return Array.isArray(stack) && (stack as Layer[]).every((layer) => layer.match)
    ? (stack as Layer[])
    : [];
}

/** Express's closure around a sub-app. A minifier removes its name, and keeps the members that it uses. */
export const isSubApp = (layer: Layer): boolean =>
  layer.name === 'mounted_app' ||
  /\.handle\(.*\.request\).*\.response\)/s.test(Function.prototype.toString.call(handleOf(layer)));

/** Whether it could be that closure, with neither a name nor a source to tell. */
export const mayHideSubApp = (layer: Layer): boolean =>
  // express-async-errors keeps its wrapper there, with no link to what it wraps.
  '__handle' in layer &&
  layer.constructor.name !== 'Layer' &&
  (layer.handle as () => void).length === 3;

/** Where a layer is mounted, without a trailing slash. Undefined if that cannot be known. */
export function mountPathsOf({ slash, rawPath, regexp, keys = [] }: Layer): string[] | undefined {
  if (slash) return [''];
  const paths = regexp
    ? decodeMount(
        regexp,
        keys.map(({ name }) => name),
      )
    : [rawPath].flat();
  return paths.every((path) => typeof path === 'string')
    ? paths.map((path) => path.replace(/\/$/, ''))
    : undefined;
}

const MOUNT = /^\^(.*)\\\/\?\(\?=\\\/\|\$\)$/;
/** `(?:\/([^/]+?))`, or before Express 4.20, `\/(?:([^\/]+?))`. */
const PARAMETER = /(?:\(\?:\\\/|\\\/\(\?:)\(\[\^\\?\/\]\+\?\)\)/g;

/** Express 4 keeps only the RegExp that it made of a mount path. */
function decodeMount({ source }: RegExp, names: (string | number)[]): (string | undefined)[] {
  // An old Express puts a group around a list of paths.
  const alternatives = source.replace(/^\(\?:(\^.*)\)$/, '$1');
  return alternatives.split(/\|(?=\^)/).map((alternative) => {
    const body = MOUNT.exec(alternative)?.[1]?.replace(
      PARAMETER,
      () => `/:${String(names.shift())}`,
    );
    if (body === undefined || /[\\^$.*+?()[\]{}|]/.test(body.replace(/\\[/.-]/g, ''))) {
      return undefined;
    }
    return body.replaceAll('\\', '');
  });
}
