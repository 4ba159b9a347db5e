import { STATUS_CODES } from 'node:http';
import { MEDIA_TYPES } from '../core/request/media-types';
import { isClientStatus, PROBLEM_JSON, titleOf } from '../core/request/problem';
import { declareResponse } from '../core/response/responses';
import type { Components } from './components';
import type { GuardFacts } from './route';
import type { Content, Operation, OperationOptions } from './types';

/** The rejections that the guards can give, and the responses that the route declares. */
export function responsesOf(
  guards: readonly GuardFacts[],
  declared: OperationOptions['responses'],
  components: Components,
): Operation['responses'] {
  const responses = rejectionsOf(guards, components);
  for (const [status, own] of Object.entries(ownResponses(declared, components))) {
    const content = mergedContent(responses[status]?.content, own.content);
    responses[status] = { ...own, ...(content && { content }) };
  }
  return responses;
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

function rejectionsOf(
  guards: readonly GuardFacts[],
  components: Components,
): Operation['responses'] {
  const responses: Operation['responses'] = {};
  for (const { sources, status: invalid, rejection, verifies } of guards) {
    const has = (name: string): boolean => sources.some((source) => source.name === name);
    const unreadable =
      has('body') || verifies ? [400, 413, 415] : has('query') || has('params') ? [400] : [];
    for (const status of [
      ...unreadable,
      ...(verifies ? [403] : []),
      ...(sources.length > 0 ? [invalid] : []),
    ]) {
      const own =
        rejection === 'problem'
          ? { [PROBLEM_JSON]: { schema: components.problem() } }
          : rejection && { [MEDIA_TYPES.json]: { schema: components.response(rejection) } };
      const content = mergedContent(responses[status]?.content, own);
      responses[status] = { description: titleOf(status), ...(content && { content }) };
    }
  }
  return responses;
}

function ownResponses(
  declared: OperationOptions['responses'] = {},
  components: Components,
): Operation['responses'] {
  const responses: Operation['responses'] = {};
  for (const [status, spec] of Object.entries(declared)) {
    const { description, type, body, headers = {} } = declareResponse(status, spec);
    const title = isClientStatus(Number(status)) ? titleOf(Number(status)) : STATUS_CODES[status];
    const described = Object.entries(headers).map(
      ([name, header]) => [name, { schema: components.header(header) }] as const,
    );
    responses[status] = {
      description: description ?? title ?? 'Any other answer',
      ...(described.length > 0 && { headers: Object.fromEntries(described) }),
      ...(type && { content: { [type]: { schema: body ? components.response(body) : {} } } }),
    };
  }
  const hasSuccess = Object.keys(responses).some((status) => /^[23]|^default$/.test(status));
  return hasSuccess ? responses : { '2XX': { description: 'Success' }, ...responses };
}
