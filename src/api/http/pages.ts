import { Router } from 'express';

/** The static pages, which need no key. */
export function pageRoutes(): Router {
  return Router();
}
