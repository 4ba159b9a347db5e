/* eslint-disable @typescript-eslint/no-require-imports -- so that the caller can say what is missing */

export const yaml = () => require('yaml') as typeof import('yaml');
