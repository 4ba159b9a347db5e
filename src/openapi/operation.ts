import { STATUS_CODES } from 'node:http';
import { isRequired, type Definition } from '../core/model/definition';
import { JSON_MODE } from '../core/model/mode';
import { isFile, membersOf, partsOf, shapeOf } from '../core/model/structure';
import { MEDIA_TYPES } from '../core/request/media-types';
import { isClientStatus, PROBLEM_JSON, titleOf } from '../core/request/problem';
import type { GuardedSource } from '../core/request/sources';
import { declareResponse } from '../core/response/responses';
import { objectFrom } from '../core/values/objects';
import { modeOf, type Components } from './components';
import { parametersOf, styleOf } from './parameters';
import { parameterNames } from './paths';
import type { GuardFacts } from './route';
import type { Content, Operation, OperationOptions, Parameter } from './types';

interface GuardedBody {
  readonly source: GuardedSource;
  readonly guard: GuardFacts;
}

/** One method on one path, from all the guards that stand before its handler. */
export function operationOf(
  template: string,
  guards: readonly GuardFacts[],
  components: Components,
): Operation {
  const { responses, ...notes } = guards.reduce<OperationOptions>(
    (merged, { operation, responses: enforced }) => ({
      ...merged,
      ...operation,
      responses: { ...merged.responses, ...operation?.responses, ...enforced },
    }),
    {},
  );
  const parameters = allParameters(template, guards, components);
  const bodies = guards.flatMap((guard) =>
    guard.sources.filter(({ name }) => name === 'body').map((source) => ({ source, guard })),
  );
  return {
    ...notes,
    ...(parameters.length > 0 && { parameters }),
    ...(bodies.length > 0 && { requestBody: requestBodyOf(bodies, components) }),
    responses: { ...problemResponses(guards, components), ...ownResponses(responses, components) },
  };
}

function allParameters(
  template: string,
  guards: readonly GuardFacts[],
  components: Components,
): Parameter[] {
  const names = parameterNames(template);
  const declared = [
    ...names.map((name) => ({ name, in: 'path', required: true, schema: { type: 'string' } })),
    ...guards.flatMap(({ sources, strict }) =>
      sources.flatMap((source) => parametersOf(source, strict, components)),
    ),
  ];
  const byPlace = new Map<string, Parameter>();
  for (const parameter of declared) {
    if (parameter.in === 'path' && !names.includes(parameter.name)) continue;
    byPlace.set(
      `${parameter.in} ${parameter.in === 'header' ? parameter.name.toLowerCase() : parameter.name}`,
      parameter,
    );
  }
  return [...byPlace.values()];
}

function requestBodyOf(
  bodies: readonly GuardedBody[],
  components: Components,
): Operation['requestBody'] {
  const schemas = bodies.map(({ source, guard }) =>
    components.request(source, modeOf(source, guard.strict)),
  );
  const schema = schemas.length > 1 ? { allOf: schemas } : (schemas[0] ?? {});
  // The first guard reads the stream, so it decides which types the route takes.
  const { source, guard } = bodies[0] as GuardedBody;
  const takesUploads = guard.takesParsed && holdsFile(source.definition, new Set());
  const content: Content = {};
  for (const type of takesUploads ? [MEDIA_TYPES.multipart] : guard.types) {
    const encoding =
      type === MEDIA_TYPES.form || type === MEDIA_TYPES.multipart ? encodingOf(source, type) : {};
    content[type] = { schema, ...(Object.keys(encoding).length > 0 && { encoding }) };
  }
  return { required: bodies.some((body) => needsBody(body.source.definition)), content };
}

const fieldsOf = (definition: Definition) => shapeOf(definition)?.layout(JSON_MODE).fields;

function needsBody(definition: Definition): boolean {
  return (
    isRequired(definition) &&
    (fieldsOf(definition)?.some((field) => isRequired(field.definition)) ?? true)
  );
}

function holdsFile(definition: Definition, seen: Set<Definition>): boolean {
  if (seen.size === seen.add(definition).size) return false;
  const inner = fieldsOf(definition)?.map((field) => field.definition) ?? [
    ...partsOf(definition),
    ...membersOf(definition),
  ];
  return isFile(definition) || inner.some((part) => holdsFile(part, seen));
}

function encodingOf({ definition }: GuardedSource, type: string): Record<string, unknown> {
  const entries = (fieldsOf(definition) ?? []).flatMap((field) => {
    const style = styleOf(field.definition);
    // Files are parts of their own, and a style would have them sent as text.
    const isFiles = type === MEDIA_TYPES.multipart && holdsFile(field.definition, new Set());
    return style && !isFiles ? [[field.wireName, style] as const] : [];
  });
  return objectFrom(entries);
}

function problemResponses(
  guards: readonly GuardFacts[],
  components: Components,
): Operation['responses'] {
  const responses: Operation['responses'] = {};
  for (const { sources, status: invalid, sendsProblems, verifies } of guards) {
    const has = (name: string): boolean => sources.some((source) => source.name === name);
    const unreadable =
      has('body') || verifies ? [400, 413, 415] : has('query') || has('params') ? [400] : [];
    for (const status of [
      ...unreadable,
      ...(verifies ? [403] : []),
      ...(sources.length > 0 ? [invalid] : []),
    ]) {
      responses[status] = {
        description: titleOf(status),
        ...(sendsProblems && { content: { [PROBLEM_JSON]: { schema: components.problem() } } }),
      };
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
