import { promises as fs } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { swaggerUiFile } from './libraries';
import type { DocsOptions, OpenApiDocument, OpenApiOptions } from './types';

/** A response of the docs middleware. */
export interface Page {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: Buffer;
}

const POLICY =
  "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; connect-src *";

// Swagger UI renders descriptions as Markdown with HTML in it. The plugin keeps them text.
const START_SCRIPT = `const plainText = (system) => ({
  wrapComponents: {
    Markdown: () => ({ source }) =>
      system.React.createElement('div', { className: 'renderedMarkdown' },
        system.React.createElement('p', { style: { whiteSpace: 'pre-wrap' } }, source)),
  },
});
SwaggerUIBundle({
  dom_id: '#docs',
  url: new URL('openapi.json', document.currentScript.src).pathname,
  plugins: [plainText],
  tryItOutEnabled: true,
  validatorUrl: null,
});
`;

const escapeHtml = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

function html(title: string, visitedUrl: string): string {
  // Relative links also work behind a proxy that adds a prefix.
  const folder = /[^/]*$/.exec(visitedUrl.replace(/\?.*/s, ''))?.[0];
  const base = escapeHtml(folder ? `./${folder}/` : './');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${base}swagger-ui.css">
</head>
<body>
<div id="docs"></div>
<script src="${base}swagger-ui-bundle.js"></script>
<script src="${base}start.js"></script>
</body>
</html>
`;
}

const pageOf = (type: string, body: string | Buffer, status = 200): Page => ({
  status,
  headers: {
    'Content-Type': `${type}; charset=utf-8`,
    'Content-Security-Policy': POLICY,
    'X-Content-Type-Options': 'nosniff',
  },
  body: Buffer.from(body),
});

const BUNDLE = 'swagger-ui-bundle.js';

const noSwaggerUi = (): Page =>
  pageOf(
    'text/plain',
    'This page needs the package swagger-ui-dist on the server, also beside a bundle. ' +
      'Run: npm install swagger-ui-dist\nThe document is served without it, as openapi.json below this path.\n',
    500,
  );

async function asset(type: string, name: string): Promise<Page> {
  const file = swaggerUiFile(name);
  return file ? pageOf(type, await fs.readFile(file)) : noSwaggerUi();
}

type Site = (req: IncomingMessage, visitedUrl: string) => Promise<Page> | undefined;

/** Serves the page, its files and the document, which is built at the first request for it. */
export function createSite(
  { path = '/docs', ...options }: DocsOptions,
  describe: (options: OpenApiOptions) => OpenApiDocument,
): Site {
  let document: string | undefined;
  const files = new Map<string, (visitedUrl: string) => Page | Promise<Page>>([
    [
      '/',
      (visitedUrl) =>
        swaggerUiFile(BUNDLE)
          ? pageOf('text/html', html(options.info.title, visitedUrl))
          : noSwaggerUi(),
    ],
    [
      '/openapi.json',
      () => pageOf('application/json', (document ??= JSON.stringify(describe(options)))),
    ],
    ['/start.js', () => pageOf('text/javascript', START_SCRIPT)],
    [`/${BUNDLE}`, () => asset('text/javascript', BUNDLE)],
    ['/swagger-ui.css', () => asset('text/css', 'swagger-ui.css')],
  ]);
  const root = path.replace(/^\/?/, '/').replace(/\/$/, '');

  return ({ method, url = '' }, visitedUrl) => {
    const isOurs = (method === 'GET' || method === 'HEAD') && url.startsWith(root);
    const read = isOurs ? files.get(url.slice(root.length).replace(/\?.*/s, '') || '/') : undefined;
    return read && Promise.resolve(visitedUrl).then(read);
  };
}
