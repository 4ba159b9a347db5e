import { Struct } from '../../../core/index';
import type { Description } from './description';
import { codeOf, itemOutputOf, outputOf, shapeCall, withCalls } from './expressions';
import { docComment } from './text';
import { LITERAL_OR_COMMENT } from './wrap';

export interface Heading {
  readonly name: string;
  readonly isExported?: boolean;
  readonly isRecursive?: boolean;
  readonly comment?: string | undefined;
}

const STRUCT_METHODS = Struct({}).prototype as object;

/** A struct cannot have a field of such a name. */
export const isStructMethod = (key: string): boolean => key in STRUCT_METHODS;

/** A statement, after its comment and `export`. */
export const statement = ({ comment, isExported }: Heading, text: string): string =>
  `${docComment(comment)}${isExported ? 'export ' : ''}${text}`;

export function classStatement(heading: Heading, shape: Description & { form: 'shape' }): string {
  // `extend` takes no options, so a struct with some of its own spreads the fields of its base.
  const { base, rest, options = {} } = shape;
  const parent =
    base !== undefined && !rest && Object.keys(options).length === 0
      ? shapeCall(`${base}.extend`, { ...shape, base: undefined })
      : shapeCall('Struct', shape);
  return statement(heading, `class ${heading.name} extends ${withCalls(parent, shape.calls)} {}`);
}

/** A constant, and a type of the same name. */
export function constantStatements(heading: Heading, type: Description): string {
  const { name, isExported, isRecursive } = heading;
  const isAlias = type.form === 'reference' && type.isClass && !type.calls;
  // The compiler cannot infer a type from a constant that mentions that type.
  const output = isAlias || isRecursive ? itemOutputOf(type) : `Infer<typeof ${name}>`;
  const code =
    isRecursive && !isAlias
      ? codeOf(type).replace(`t.lazy<${outputOf(type)}>(`, () => `t.lazy<${name}>(`)
      : codeOf(type);
  return [
    statement(heading, `const ${name} = ${code};`),
    statement({ name, isExported }, `type ${name} = ${output};`),
  ].join('\n');
}

const USES = {
  response: /(?<![.\w$])response\(/,
  Struct: /extends Struct\(/,
  t: /\bt\.\w+[(<]/,
  'type Infer': /= Infer</,
};

/** The import of what the code uses from structgate, if it uses anything. */
export function libraryImport(body: string): string[] {
  const code = body.replace(LITERAL_OR_COMMENT, '');
  const names = Object.entries(USES).flatMap(([name, use]) => (use.test(code) ? name : []));
  return names.length > 0 ? [`import { ${names.join(', ')} } from 'structgate';`] : [];
}
