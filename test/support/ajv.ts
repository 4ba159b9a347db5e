import addFormats from 'ajv-formats';

/** An Ajv that knows every format that a schema of ours may have. */
export const ajvOf = (Ajv) =>
  addFormats(new Ajv({ strictTypes: false, validateSchema: false, ownProperties: true })).addFormat(
    'idn-email',
    /^[^@]+@[^@]+\.[^@]+$/,
  );
