import { join } from 'node:path';
import express, { Router, type RequestHandler } from 'express';
import { InputError } from '../../domain/errors';
import { packageRoot } from '../../runtime/package';
import { codeOf } from '../../runtime/setup-error';

const BUILT_PAGES = join(packageRoot, 'dist', 'web');

type Policy = Readonly<Record<string, string>>;

const DASHBOARD_POLICY: Policy = {
  'default-src': "'none'",
  'script-src': "'self'",
  'style-src': "'self'",
  'img-src': "'self'",
  'connect-src': "'self'",
  'base-uri': "'none'",
  'form-action': "'none'",
  'frame-ancestors': "'none'",
};

/** GraphiQL's editor writes its own styles, and its style sheet embeds its fonts and icons. Scripts are as strict. */
const EXPLORER_POLICY: Policy = {
  ...DASHBOARD_POLICY,
  'style-src': "'self' 'unsafe-inline'",
  'img-src': "'self' data:",
  'font-src': "'self' data:",
  'worker-src': "'self'",
};

function headersOf(policy: Policy): Record<string, string> {
  const directives = Object.entries(policy).map((directive) => directive.join(' '));
  return { 'content-security-policy': directives.join('; '), 'referrer-policy': 'no-referrer' };
}

function page(root: string, name: string, policy: Policy): RequestHandler {
  const headers = { ...headersOf(policy), 'cache-control': 'no-cache' };
  return (_request, response, next) =>
    response.sendFile(name, { root, headers }, (error) => {
      if (!error || response.headersSent || codeOf(error) === 'ECONNABORTED') return;
      const isUnbuilt = codeOf(error) === 'ENOENT';
      next(isUnbuilt ? new InputError('The pages have not been built. Run "npm run build".', 'NOT_FOUND') : error);
    });
}

/** The static pages, which need no key. */
export function pageRoutes(root = BUILT_PAGES): Router {
  // A worker obeys the policy that its own script came with, and not its page's.
  const assetHeaders = new Map(Object.entries(headersOf(DASHBOARD_POLICY)));
  const assets = express.static(join(root, 'assets'), {
    // Each is named by its content.
    immutable: true,
    maxAge: '1y',
    redirect: false,
    setHeaders: (response) => response.setHeaders(assetHeaders),
  });
  return Router({ strict: true })
    .get('/', page(root, 'index.html', DASHBOARD_POLICY))
    .get('/explorer', page(root, 'explorer.html', EXPLORER_POLICY))
    .get('/explorer/', (_request, response) => response.redirect('../explorer'))
    .use('/assets', assets);
}
