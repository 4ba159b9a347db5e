/* eslint-disable @typescript-eslint/no-require-imports -- so that the caller can say what is missing */

export const fastXmlParser = () => require('fast-xml-parser') as typeof import('fast-xml-parser');
