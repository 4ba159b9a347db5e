import { OPERATION_METHODS } from '../../../openapi/paths';
import type { Files } from '../document/files';
import type { Node } from '../document/node';
import type { Catalogue } from '../json-schema/catalogue';
import { namesIn } from '../json-schema/keywords';
import { camelCase, Names } from '../json-schema/names';
import type { GenerateReport } from '../output/report';
import { bodyOf, type Body } from './bodies';
import { bodyTypeOf, mediaOf } from './media-types';
import { sourcesOf, type Source } from './parameters';
import { routePathOf } from './paths';
import { responseEntriesOf, responsesOf, type Response } from './responses';

export interface Operation {
  readonly name: string;
  readonly comment: string;
  readonly method: string;
  readonly path: string;
  readonly sources: ReadonlyMap<string, Source>;
  readonly body: Body | undefined;
  readonly responses: ReadonlyMap<string, Response>;
  /** For the guard's option `openapi`. */
  readonly entry: Readonly<Record<string, unknown>>;
}

interface Found {
  readonly template: Node;
  readonly item: Node;
  readonly operation: Node;
}

function findAll(files: Files): Found[] {
  const templates = (files.root.object('paths')?.children ?? []).filter(
    ({ key, value }) => !key.startsWith('x-') && value !== null,
  );
  return templates.flatMap((template) => {
    // Methods may stand beside a `$ref`.
    const items = [...new Set([template, files.resolved(template)])];
    const methods = new Set(
      items.flatMap(({ keys }) => keys).filter((key) => OPERATION_METHODS.includes(key)),
    );
    const item = items.find((each) => each.get('parameters')) ?? template;
    return [...methods].flatMap((method) =>
      items
        .flatMap((each) => each.object(method) ?? [])
        .slice(0, 1)
        .map((operation) => ({ template, item, operation })),
    );
  });
}

/** Tells the catalogue which schemas describe an upload, and which describe JSON or text. */
function noteUses(found: readonly Found[], catalogue: Catalogue): void {
  const { files, merger } = catalogue;
  const contentOf = (holder: Node | undefined): Node[] =>
    holder && holder.value !== null ? mediaOf(files.resolved(holder)) : [];
  const requests = found.flatMap(({ operation }) => contentOf(operation.get('requestBody')));
  const responses = found.flatMap(({ operation }) =>
    responseEntriesOf(operation).flatMap(contentOf),
  );
  const schemasOf = (all: readonly Node[], ...types: string[]): Node[] =>
    all
      .filter((media) => types.includes(bodyTypeOf(media, merger) ?? ''))
      .flatMap((media) => media.get('schema') ?? []);
  catalogue.noteUse('isInUpload', schemasOf(requests, 'multipart'));
  catalogue.noteUse('isElsewhere', [
    ...schemasOf(requests, 'json', 'form'),
    ...schemasOf(responses, 'json'),
  ]);
}

export function operationsOf(catalogue: Catalogue): {
  operations: Operation[];
  errors: GenerateReport['errors'];
} {
  const { files } = catalogue;
  const found = findAll(files);
  noteUses(found, catalogue);
  const webhooks = files.root.object('webhooks');
  if (webhooks?.keys.length) {
    catalogue.warn(webhooks, 'a webhook has no path, so it gets no operation');
  }

  const names = new Names('Operation', camelCase).takeAll(
    found.map(
      ({ template, operation }) =>
        operation.text('operationId') || `${operation.key} ${template.key.replaceAll('{', 'by ')}`,
    ),
  );
  const errors: GenerateReport['errors'][number][] = [];
  const operations = found.flatMap(({ template, item, operation }, index): Operation[] => {
    const name = names[index] as string;
    const {
      path,
      names: params,
      error,
      warning,
    } = routePathOf(template.key, () =>
      found
        .filter((other) => other.operation.key === operation.key && other.template !== template)
        .map((other) => other.template.key),
    );
    if (warning) catalogue.warn(template, warning);
    if (error) {
      errors.push({ ...operation.place, message: `${name} is left out: ${error}` });
      return [];
    }
    const [request, requestBody] = [
      catalogue.contextFor(name, 'request'),
      operation.get('requestBody'),
    ];
    const texts = ['summary', 'description'].map((key) => operation.text(key)?.trim());
    return [
      {
        name,
        comment: [...new Set([...texts, operation.flag('deprecated') && '@deprecated'])]
          .filter(Boolean)
          .join('\n\n'),
        method: operation.key,
        path,
        sources: sourcesOf([item, operation], params, request),
        body: requestBody && bodyOf(files.resolved(requestBody), request),
        responses: responsesOf(operation, catalogue.contextFor(name, 'response')),
        entry: entryOf(operation),
      },
    ];
  });
  return { operations, errors };
}

function entryOf(operation: Node): Operation['entry'] {
  const [operationId, tags] = [
    operation.text('operationId'),
    namesIn(operation.list('tags') ?? []),
  ];
  return {
    ...(operationId && { operationId }),
    ...(tags.length > 0 && { tags }),
    ...(operation.flag('deprecated') && { deprecated: true }),
    // It marks the route as public, for `audit`.
    ...(operation.list('security')?.length === 0 && { security: [] }),
  };
}
