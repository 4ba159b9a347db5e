import { join } from 'node:path';
import { transformSync } from 'esbuild';
import * as library from 'structgate';
import { generate } from 'structgate/generate';
import { scratchFolder, writeFiles } from './scratch';

export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

export const object = (properties, required = [], more = {}) => ({
  type: 'object',
  properties,
  required,
  ...more,
});

export const json = (schema) => ({ content: { 'application/json': { schema } } });

export const openApi = (schemas = {}, paths = {}, openapi = '3.1.0') => ({
  openapi,
  info: { title: 'Sample', version: '1' },
  paths,
  components: { schemas },
});

function load(text, schemas?) {
  const module = { exports: {} };
  const { code } = transformSync(text, { loader: 'ts', format: 'cjs' });
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- Jest would keep each module
  new Function('module', 'require', code)(module, (name) =>
    name === 'structgate' ? library : schemas,
  );
  return module.exports;
}

/** Makes a function that generates from a document, given as data or as text, and loads the result. */
export function generator() {
  const scratch = scratchFolder();
  const written = [];
  let count = 0;
  function from(document, name = 'api.json', others = {}) {
    const text = typeof document === 'string' ? document : JSON.stringify(document, null, 1);
    const [input] = writeFiles(join(scratch, String(count++)), { [name]: text, ...others });
    const report = generate(input);
    const [schemasText, operationsText = ''] = report.files.map((file) => file.text);
    const schemas = load(schemasText);
    written.push(...report.files.map(({ path }) => path));
    return {
      ...report,
      input,
      schemas,
      operations: load(operationsText, schemas),
      text: schemasText + operationsText,
      said: report.warnings.map(({ pointer, message }) => `${pointer}: ${message}`),
    };
  }
  return { from, written, scratch };
}
