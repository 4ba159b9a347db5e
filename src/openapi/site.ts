import { readFile } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { loadPeer } from '../peers';
import type { DocsOptions, OpenApiDocument, OpenApiOptions } from './types';

/** An answer of the docs middleware. */
export interface Page {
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

type Site = (req: IncomingMessage, visitedUrl: string) => Promise<Page> | undefined;

/** Serves the page, its files and the document, which is built at the first request for it. */
export function createSite(
  { path = '/docs', ...options }: DocsOptions,
  describe: (options: OpenApiOptions) => OpenApiDocument,
): Site {
  const asset = (name: string): (() => Promise<Buffer>) => {
    const file = loadPeer('swagger-ui-dist', 'docs()', () =>
      require.resolve(`swagger-ui-dist/${name}`),
    );
    return () => readFile(file);
  };
  let document: string | undefined;
  const files = new Map<
    string,
    [type: string, read: (visitedUrl: string) => string | Promise<Buffer>]
  >([
    ['/', ['text/html', (visitedUrl) => html(options.info.title, visitedUrl)]],
    ['/openapi.json', ['application/json', () => (document ??= JSON.stringify(describe(options)))]],
    ['/start.js', ['text/javascript', () => START_SCRIPT]],
    ['/swagger-ui-bundle.js', ['text/javascript', asset('swagger-ui-bundle.js')]],
    ['/swagger-ui.css', ['text/css', asset('swagger-ui.css')]],
  ]);
  const root = path.replace(/^\/?/, '/').replace(/\/$/, '');

  return ({ method, url = '' }, visitedUrl) => {
    const isOurs = (method === 'GET' || method === 'HEAD') && url.startsWith(root);
    const file = isOurs ? files.get(url.slice(root.length).replace(/\?.*/s, '') || '/') : undefined;
    if (!file) return undefined;
    const [type, read] = file;
    const headers = {
      'Content-Type': `${type}; charset=utf-8`,
      'Content-Security-Policy': POLICY,
      'X-Content-Type-Options': 'nosniff',
    };
    return Promise.resolve(visitedUrl)
      .then<string | Buffer>(read)
      .then((body) => ({ headers, body: Buffer.from(body) }));
  };
}
