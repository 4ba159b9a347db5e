import { DefinitionError, expectOptions } from '../../../core/issues/errors';
import { rejectsRepeats, type DuplicateKeys } from '../../../core/json/document';
import type { Context } from '../../../core/model/info';
import { isCatalogue, type Messages } from '../../../core/model/messages';
import {
  checkLimit,
  DEFAULT_MAX_DEPTH,
  DEFAULT_MAX_ERRORS,
  DEPTH_CEILING,
} from '../../../core/model/run';
import type { BodyType } from '../../../core/request/media-types';
import { isClientStatus, type Problem } from '../../../core/request/problem';
import type { SourceSchema } from '../../../core/request/sources';
import type { ErrorBody } from '../../../core/response/error-body';
import { isResponseKey, type Responses } from '../../../core/response/responses';
import { isPlainObject } from '../../../core/values/objects';
import type { OperationOptions } from '../../../openapi/types';
import type { BodyParser, UploadOptions } from '../request/body-settings';

/** The options that both frameworks share. `Subject` is Express's `req` or Koa's `ctx`. */
export interface GuardOptions<Subject, OnError, Declared = Responses, ErrorSchema = SourceSchema> {
  /** Reject unknown keys in the body and the query. */
  readonly strict?: boolean;
  /** The body types that the route takes. By default JSON, multipart if a file is required, and whatever the app's own parser has read. */
  readonly accepts?: readonly BodyType[];
  /** More body types, by media type. `'json'` reads a type as JSON. */
  readonly parsers?: Readonly<Record<string, BodyParser | 'json'>>;
  /** A blank value in the query is an issue, where it would count as missing. So no filter is lost. */
  readonly rejectBlankQuery?: boolean;
  /** In a query or a form, `a.b=1` nests as `a[b]=1` does. */
  readonly dottedKeys?: boolean;
  /** `'refuse'` makes a key that stands twice in one JSON object a `conflict`. By default the last counts. */
  readonly duplicateKeys?: DuplicateKeys;
  /** The limits and the folder for a multipart body, and for a body that is a `t.file()`. */
  readonly uploads?: UploadOptions;
  /** Checks a signature over the exact bytes of the body, before all else. Anything but `true` is a 403. */
  readonly verify?: (bytes: Buffer, subject: Subject) => boolean | PromiseLike<boolean>;
  /** Makes what rules receive as `context`, once for each request. */
  readonly context?: (subject: Subject) => Context | PromiseLike<Context>;
  /** `'respond'`, the default; `'throw'`, for an http-errors error with `.problem`; or a function that responds. */
  readonly onError?: 'respond' | 'throw' | OnError;
  /** Is told of each rejection, for logs and metrics. It is not awaited, and cannot change the response. */
  readonly onReject?: (problem: Problem, subject: Subject) => unknown;
  /** The app's own format for rejections, in place of the problem document. */
  readonly errorBody?: ErrorBody<ErrorSchema>;
  /** The status for invalid input. 422 by default. */
  readonly status?: number;
  /** Messages by code, in place of the built-in ones. */
  readonly messages?: Messages;
  /** Catalogues by language tag, chosen by Accept-Language. */
  readonly locales?: Readonly<Record<string, Messages>>;
  /** Checking stops after this many errors. 100 by default. */
  readonly maxErrors?: number;
  /** How deep objects and lists may nest. 64 by default, and never more than 256. */
  readonly maxDepth?: number;
  /** The largest body, after inflating. 1 MiB by default. */
  readonly maxBodyBytes?: number;
  /** The most parameters in a query or a form. 1,000 by default. */
  readonly maxParameters?: number;
  /** What the route responds with, by status. It is enforced through `handle` or `filterResponses`, and goes into the document. */
  readonly responses?: Declared;
  /** `responses` also filter the JSON that a handler sends by itself, with `res.json` or in `ctx.body`. */
  readonly filterResponses?: boolean;
  /** Closes every way by which an endpoint's result could be sent unfiltered, or be filled in. */
  readonly strictResponses?: boolean;
  /** The route's entry in the OpenAPI document. `false` leaves it out. */
  readonly openapi?: OperationOptions | Hidden;
}

/** `false`, from which `options.openapi?.tags` can still be read. */
type Hidden = false & { readonly [Key in Exclude<keyof OperationOptions, `x-${string}`>]?: never };

type AnyOptions = GuardOptions<never, unknown>;

const DEFAULTS = {
  strict: false,
  accepts: undefined,
  parsers: {},
  rejectBlankQuery: false,
  dottedKeys: false,
  duplicateKeys: 'last',
  uploads: undefined,
  verify: undefined,
  context: undefined,
  onError: 'respond',
  onReject: undefined,
  errorBody: undefined,
  status: 422,
  messages: undefined,
  locales: undefined,
  maxErrors: DEFAULT_MAX_ERRORS,
  maxDepth: DEFAULT_MAX_DEPTH,
  maxBodyBytes: undefined,
  maxParameters: 1000,
  responses: undefined,
  filterResponses: false,
  strictResponses: false,
  openapi: undefined,
} satisfies Record<keyof AnyOptions, unknown>;

type AlwaysSet = 'strict' | 'parsers' | 'status' | 'maxErrors' | 'maxDepth' | 'maxParameters';

export type Settings<Options = AnyOptions> = Options & Required<Pick<AnyOptions, AlwaysSet>>;

const LIMITS = ['maxErrors', 'maxDepth', 'maxBodyBytes', 'maxParameters'] as const;
const FLAGS = ['strictResponses', 'filterResponses', 'dottedKeys', 'rejectBlankQuery'] as const;
const FUNCTIONS = ['verify', 'context', 'onReject'] as const;
const MERGED = ['parsers', 'uploads', 'messages', 'locales', 'responses'] as const;
const BODY_TYPES: readonly unknown[] = ['json', 'form', 'multipart'];

/** A route's options over its app's. Those that are objects are merged by key. */
export function settingsOf<Options extends AnyOptions>(
  app: Options | undefined,
  route: Options | undefined,
): Settings<Options> {
  const given = [app, route].flatMap((options) => Object.entries(options ?? {}));
  const unknown = given.find(([name]) => !Object.hasOwn(DEFAULTS, name));
  if (unknown) {
    throw new DefinitionError(
      `${unknown[0]} is not one of the options ${Object.keys(DEFAULTS).join(', ')}`,
    );
  }
  const settings = {
    ...DEFAULTS,
    ...Object.fromEntries(given.filter(([, value]) => value !== undefined)),
    ...Object.fromEntries(
      MERGED.filter((name) => app?.[name]).map((name) => [
        name,
        { ...app?.[name], ...route?.[name] },
      ]),
    ),
    openapi: mergedOperation(app?.openapi, route?.openapi),
  } as Settings<Options>;
  checkSettings(settings);
  const parsers = Object.entries(settings.parsers).map(
    ([type, parse]) => [type.toLowerCase(), parse] as const,
  );
  return {
    ...settings,
    parsers: Object.fromEntries(parsers),
    maxDepth: Math.min(settings.maxDepth, DEPTH_CEILING),
  };
}

function mergedOperation(
  app: AnyOptions['openapi'],
  route: AnyOptions['openapi'],
): AnyOptions['openapi'] {
  if (!app || !route) return route ?? app;
  return { ...app, ...route, responses: { ...app.responses, ...route.responses } };
}

type Demand = [isMet: boolean, demand: string];

function checkSettings(settings: Settings): void {
  const { status, accepts = [], onError, parsers, messages, locales, responses = {} } = settings;
  for (const name of LIMITS) checkLimit(name, settings[name] ?? 1);
  const { uploads = {}, verify } = settings;
  expectOptions('uploads', uploads, ['maxBytes', 'maxFiles', 'dir']);
  for (const name of ['maxBytes', 'maxFiles'] as const) {
    checkLimit(`uploads.${name}`, uploads[name] ?? 1);
  }
  rejectsRepeats(settings.duplicateKeys);
  const isFunction = (value: unknown): boolean => typeof value === 'function';

  const demands: Demand[] = [
    [isClientStatus(status), 'status must be from 400 to 499'],
    [
      Array.isArray(accepts) && accepts.every((type) => BODY_TYPES.includes(type)),
      'accepts must be a list of json, form and multipart; other types go in parsers',
    ],
    [
      onError === 'respond' || onError === 'throw' || isFunction(onError),
      'onError must be respond, throw or a function',
    ],
    [
      isPlainObject(responses) && Object.keys(responses).every(isResponseKey),
      'responses must be schemas by status, from 200 to 599, or by 4XX, 5XX or default',
    ],
    [
      uploads.dir === undefined || (typeof uploads.dir === 'string' && uploads.dir !== ''),
      'uploads.dir must be the path of a folder',
    ],
    ...FUNCTIONS.map((name): Demand => [
      settings[name] === undefined || isFunction(settings[name]),
      `${name} must be a function`,
    ]),
    [
      !verify || !Array.isArray(accepts) || !accepts.includes('multipart'),
      'verify needs all the bytes of a body, so it cannot go with multipart',
    ],
    [
      Object.values(parsers).every((parser) => parser === 'json' || isFunction(parser)),
      "parsers must be functions or 'json', by media type",
    ],
    ...FLAGS.map((name): Demand => [
      typeof settings[name] === 'boolean',
      `${name} must be true or false`,
    ]),
    [
      [messages, ...Object.values(locales ?? {})].every((catalogue) =>
        isCatalogue(catalogue ?? {}),
      ),
      'messages must be strings or functions, by code',
    ],
  ];
  const unmet = demands.find(([isMet]) => !isMet);
  if (unmet) throw new DefinitionError(unmet[1]);
}
