import { isFile } from '../core/model/structure';
import { MEDIA_TYPES } from '../core/request/media-types';
import { isClientStatus, PROBLEM_JSON, titleOf } from '../core/request/problem';
import { declareResponse, keysFor, type DeclaredResponse } from '../core/response/responses';
import type { Components } from './components';
import { statusText } from './libraries';
import type { GuardFacts } from './route';
import type { Content, Operation, OperationOptions } from './types';

type Responses = Operation['responses'];
type Response = Responses[string];

/** The rejections that the guards can give, and the responses that the route declares. */
export function responsesOf(
  guards: readonly GuardFacts[],
  declared: OperationOptions['responses'] = {},
  components: Components,
): Responses {
  const responses = rejectionsOf(guards, components);
  const fromLoaders = loaderResponsesOf(guards, components);
  for (const [status, response] of Object.entries(fromLoaders)) {
    responses[status] = merged(responses[status], response);
  }
  const own = ownResponses(declared, guards.at(-1)?.rejection, components);
  const isEnforced = (key: number | string): boolean =>
    guards.some((guard) => !guard.isLoader && key in guard.responses);
  // In a document, a status hides its range, so it needs the range's body too.
  for (const [status, rejection] of Object.entries(responses)) {
    const key = keysFor(Number(status)).find((each) => each in own);
    const content = key && isEnforced(key) && mergedContent(rejection.content, own[key]?.content);
    if (content && !(status in own)) rejection.content = content;
  }
  for (const [status, response] of Object.entries(own)) {
    const earlier = fromLoaders[status];
    const keepsWording =
      earlier && declareResponse(status, declared[status]).description === undefined;
    responses[status] = {
      ...merged(responses[status], response),
      ...(keepsWording && { description: earlier.description }),
    };
  }
  const hasSuccess = Object.keys(own).some(
    (key) => /^[23]/.test(key) || (key === 'default' && !isEnforced(key)),
  );
  return hasSuccess ? responses : { ...responses, '2XX': { description: 'Success' } };
}

/** Of several loaders with one status, the description names each cause. */
function loaderResponsesOf(guards: readonly GuardFacts[], components: Components): Responses {
  const responses: Responses = {};
  const causes: Record<string, Set<string>> = {};
  for (const { responses: declared, rejection } of guards.filter(({ isLoader }) => isLoader)) {
    for (const [status, response] of Object.entries(
      ownResponses(declared, rejection, components),
    )) {
      const { description } = declareResponse(status, declared[status as never]);
      const all = (causes[status] ??= new Set());
      if (description) all.add(description);
      responses[status] = merged(responses[status], {
        ...response,
        description: [...all].join('\n\n') || response.description,
      });
    }
  }
  return responses;
}

function merged(first: Response | undefined, second: Response): Response {
  const content = mergedContent(first?.content, second.content);
  const headers = first?.headers && { ...first.headers, ...second.headers };
  return { ...second, ...(headers && { headers }), ...(content && { content }) };
}

/** One status may come from several places, each with a body of its own. */
function mergedContent(
  first: Content | undefined,
  second: Content | undefined,
): Content | undefined {
  if (!first || !second) return first ?? second;
  const merged = { ...first, ...second };
  for (const [type, { schema }] of Object.entries(first)) {
    const other = second[type]?.schema;
    if (other && JSON.stringify(other) !== JSON.stringify(schema)) {
      merged[type] = { schema: { anyOf: [schema, other] } };
    }
  }
  return merged;
}

function rejectionsOf(guards: readonly GuardFacts[], components: Components): Responses {
  const responses: Responses = {};
  for (const { sources, auth, status: invalid, rejection, verifies } of guards) {
    const has = (name: string): boolean => sources.some((source) => source.name === name);
    const unreadable =
      has('body') || verifies ? [400, 413, 415] : has('query') || has('params') ? [400] : [];
    for (const status of [
      ...unreadable,
      ...(auth ? [401] : []),
      ...(verifies || auth?.mayForbid ? [403] : []),
      ...(sources.length > 0 ? [invalid] : []),
    ]) {
      const content = mergedContent(
        responses[status]?.content,
        errorContent(rejection, components),
      );
      responses[status] = { description: titleOf(status), ...(content && { content }) };
    }
  }
  return responses;
}

/** Undefined where the app's own function sends it. */
const errorContent = (
  format: GuardFacts['rejection'],
  components: Components,
): Content | undefined =>
  format === 'problem'
    ? { [PROBLEM_JSON]: { schema: components.problem() } }
    : format && { [MEDIA_TYPES.json]: { schema: components.response(format) } };

const RANGE_TITLES: Readonly<Record<string, string>> = {
  '4XX': 'Client Error',
  '5XX': 'Server Error',
};

function ownResponses(
  declared: NonNullable<OperationOptions['responses']>,
  errorFormat: GuardFacts['rejection'],
  components: Components,
): Responses {
  const responses: Responses = {};
  for (const [status, spec] of Object.entries(declared)) {
    const entry = declareResponse(status, spec);
    const { description, headers = {} } = entry;
    const title = isClientStatus(Number(status)) ? titleOf(Number(status)) : statusText(status);
    const described = Object.entries(headers).map(
      ([name, header]) => [name, { schema: components.header(header) }] as const,
    );
    const content = entry.isProblem
      ? errorContent(errorFormat, components)
      : contentOf(entry, components);
    responses[status] = {
      description: description ?? title ?? RANGE_TITLES[status] ?? 'Any other response',
      ...(described.length > 0 && { headers: Object.fromEntries(described) }),
      ...(content && { content }),
    };
  }
  return responses;
}

/** The schema of a typed stream is that of one item, as the generators of clients read it. */
function contentOf(
  { type, body, isJson }: DeclaredResponse,
  components: Components,
): Content | undefined {
  if (type === undefined) return undefined;
  if (isJson || (body && !isFile(body.definition))) {
    return { [type]: { schema: body ? components.response(body) : {} } };
  }
  const isText = /^text\//i.test(type);
  return { [type]: { schema: { type: 'string', ...(!isText && { format: 'binary' }) } } };
}
