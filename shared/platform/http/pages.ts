/** The folders of the built pages, each with an `index.html`. Both homes serve them at the API's own origin. */
export const PAGES = ['console', 'reference', 'status'] as const;
/** Their scripts and styles. A name here never changes its content. */
export const ASSETS = 'assets';

export const CACHING = { page: 'no-cache', asset: 'public, max-age=31536000, immutable' } as const;

/**
 * Nothing runs but the build's own files, so a user's text or document cannot, whatever a page does with it.
 * @param fileStore the origin of presigned links, if it is not the hub's
 */
export const contentPolicy = (fileStore?: string): string =>
  [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "font-src 'self'",
    "img-src 'self' blob: data:",
    'media-src blob:',
    `connect-src 'self'${fileStore ? ` ${fileStore}` : ''}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
