import type { SchemaModule } from '../json-schema/module';
import { Names, pascalCase } from '../json-schema/names';
import { mapParts, type Description, type Field } from '../printer/description';
import { codeOf, fieldCode } from '../printer/expressions';
import { statement } from '../printer/statements';
import { block, keyText, objectText, quote, valueText } from '../printer/text';
import type { Body } from './bodies';
import type { Operation } from './operations';
import type { Parameter, Source } from './parameters';
import type { Response } from './responses';
import { readerOf, type Finish } from './styles';

/** Gives each type of an operation's request to `map`. */
export function mapTypes(operation: Operation, map: (type: Description) => Description): Operation {
  const { sources, body } = operation;
  const each = (field: Parameter): Parameter => ({ ...field, type: map(field.type) });
  return {
    ...operation,
    sources: new Map(
      Array.from(sources, ([name, { fields, rest }]) => [
        name,
        { fields: fields.map(each), rest: rest && map(rest) },
      ]),
    ),
    body: body && { ...body, type: map(body.type), fields: body.fields?.map(each) },
  };
}

/** All types of an operation. */
export const typesOf = ({ sources, body, responses }: Operation): Description[] => [
  ...[...sources.values()].flatMap(({ fields, rest }) => [
    ...fields.map(({ type }) => type),
    ...(rest ? [rest] : []),
  ]),
  ...(body ? [body.type, ...(body.fields ?? []).map(({ type }) => type)] : []),
  ...[...responses.values()].flatMap(({ type }) => type ?? []),
];

/** The statements of operations.ts, and what they import from schemas.ts. */
export function operationStatements(
  operations: readonly Operation[],
  schemas: SchemaModule,
): { statements: string[]; imported: string[] } {
  // An operation keeps its name, so a schema of the same name is imported under another.
  const names = new Names('Schema', pascalCase);
  const own = new Set(names.takeAll(operations.map(({ name }) => name)));
  const locals = new Map<string, string>();
  function localized(type: Description): Description {
    if (type.form !== 'reference') return mapParts(type, localized);
    const name =
      locals.get(type.name) ?? names.take(own.has(type.name) ? `${type.name}Schema` : type.name);
    locals.set(type.name, name);
    return { ...type, name };
  }
  const finish: Finish = (type) => localized(schemas.finish(type));
  const statements = operations.map((operation) => operationCode(operation, finish));
  const imported = Array.from(locals, ([name, local]) =>
    name === local ? name : `${name} as ${local}`,
  );
  return { statements, imported: imported.sort() };
}

function operationCode(operation: Operation, finish: Finish): string {
  const { name, comment, method, path, body, responses, entry } = operation;
  const sources = [
    ...Array.from(operation.sources, ([key, source]) => `${key}: ${sourceCode(source, finish)}`),
    ...(body ? [`body: ${bodyCode(body, finish)}`] : []),
  ];
  const statuses = Array.from(
    responses,
    ([key, each]) => `${/^\d+$/.test(key) ? key : keyText(key)}: ${responseCode(each, finish)}`,
  );
  const options = [
    ...(body?.accepts ? [`accepts: ${valueText(body.accepts)}`] : []),
    ...(body?.texts
      ? [`parsers: ${objectText(body.texts.map((type) => `${quote(type)}: String`))}`]
      : []),
    ...(statuses.length > 0 ? [`responses: ${objectText(statuses)}`] : []),
    ...(Object.keys(entry).length > 0 ? [`openapi: ${valueText(entry)}`] : []),
  ];
  const members = [
    `method: ${quote(method)}`,
    `path: ${quote(path)}`,
    `sources: ${objectText(sources)}`,
    `options: ${objectText(options)}`,
  ];
  return statement(
    { name, comment, isExported: true },
    `const ${name} = ${block('{', members, '}')} as const;`,
  );
}

const fieldsOf = (parameters: readonly Parameter[], finish: Finish): Field[] =>
  parameters.map((parameter) => ({ ...parameter, type: readerOf(parameter, finish) }));

function sourceCode({ fields, rest }: Source, finish: Finish): string {
  return rest
    ? codeOf({ form: 'shape', fields: fieldsOf(fields, finish), rest: finish(rest) })
    : objectText(fieldsOf(fields, finish).map(fieldCode));
}

function bodyCode({ type, fields }: Body, finish: Finish): string {
  if (!fields || type.form !== 'shape') return codeOf(finish(type));
  return codeOf({
    ...(finish({ ...type, fields: [] }) as typeof type),
    fields: fieldsOf(fields, finish),
  });
}

function responseCode({ type, mediaType }: Response, finish: Finish): string {
  const schema = type ? codeOf(finish(type)) : 'null';
  return mediaType === undefined ? schema : `response(${schema}, { type: ${quote(mediaType)} })`;
}
