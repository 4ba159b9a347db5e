import { isRequired, type Definition } from '../core/model/definition';
import { JSON_MODE } from '../core/model/mode';
import { isFile, listOf, shapeOf, typesIn } from '../core/model/structure';
import { fileBodyOf } from '../core/request/files';
import { MEDIA_TYPES } from '../core/request/media-types';
import type { GuardedSource } from '../core/request/sources';
import { objectFrom } from '../core/values/objects';
import { isInputOf } from '../core/write/request-check';
import { modeOf, type Components } from './components';
import { styleOf } from './parameters';
import type { GuardFacts } from './route';
import { sharingKeys } from './shared-keys';
import type { Content, Operation } from './types';

export interface GuardedBody {
  readonly source: GuardedSource;
  readonly guard: GuardFacts;
}

export function requestBodyOf(
  bodies: readonly GuardedBody[],
  components: Components,
): Operation['requestBody'] {
  const described = bodies.map(({ source, guard: { strict, isLoader } }) => ({
    schema: components.request(source, modeOf(source, strict)),
    isLoader,
  }));
  const schemas = sharingKeys(described, components);
  const schema = schemas.length > 1 ? { allOf: schemas } : (schemas[0] ?? {});
  // The first guard reads the stream, so it decides which types the route takes.
  const { source, guard } = bodies[0] as GuardedBody;
  // Its loaders read the body with it.
  const together = bodies.slice(
    0,
    bodies.findIndex((body) => !body.guard.isLoader) + 1 || undefined,
  );
  const content: Content = {};
  for (const type of typesOf(source, guard, together)) {
    const isForm = type === MEDIA_TYPES.form || type === MEDIA_TYPES.multipart;
    const encoding = objectFrom(
      isForm ? together.flatMap((body) => encodingsOf(body.source, type)) : [],
    );
    const isText = source.fileBody && type.startsWith('text/');
    content[type] = {
      schema: isText ? { type: 'string' } : schema,
      ...(Object.keys(encoding).length > 0 && { encoding }),
    };
  }
  return { required: bodies.some((body) => needsBody(body.source.definition)), content };
}

function typesOf(
  { fileBody }: GuardedSource,
  guard: GuardFacts,
  together: readonly GuardedBody[],
): readonly string[] {
  // Generators of clients know this type as bytes of any kind.
  if (fileBody) {
    return fileBody.types.map((type) => (type === '*/*' ? 'application/octet-stream' : type));
  }
  const hasFile = together.some(({ source }) => holdsFile(source.definition));
  return guard.takesParsed && hasFile ? [MEDIA_TYPES.multipart] : guard.types;
}

const fieldsOf = (definition: Definition) => shapeOf(definition)?.layout(JSON_MODE).fields;

function needsBody(definition: Definition): boolean {
  if (!isRequired(definition)) return false;
  // Asked first, since a third-party schema may throw for a key that it needs.
  const needsKey = fieldsOf(definition)?.some((field) => isRequired(field.definition)) ?? true;
  // A shape reads no body as `{}`, which a count may reject.
  return needsKey || !isInputOf({}, definition, JSON_MODE);
}

/** For a file, or a list of files, that names its media types. */
function fileEncodingOf(definition: Definition): { contentType: string } | undefined {
  const types = fileBodyOf(listOf(definition)?.items[0] ?? definition)?.types ?? ['*/*'];
  return types.includes('*/*') ? undefined : { contentType: types.join(', ') };
}

const holdsFile = (definition: Definition): boolean => typesIn(definition).some(isFile);

function encodingsOf({ definition }: GuardedSource, type: string): (readonly [string, unknown])[] {
  return (fieldsOf(definition) ?? []).flatMap((field) => {
    // Files are parts of their own, and a style would have them sent as text.
    const hasFiles = type === MEDIA_TYPES.multipart && holdsFile(field.definition);
    const style = hasFiles ? fileEncodingOf(field.definition) : styleOf(field.definition);
    return style
      ? [[field.wireName, style === 'json' ? { contentType: MEDIA_TYPES.json } : style] as const]
      : [];
  });
}
