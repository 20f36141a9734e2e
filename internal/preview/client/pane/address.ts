// Addresses as the site knows them. Behind an editor's proxy the browser sees them under a prefix.

export const { prefix = '', page: firstPage = '/' } = document.currentScript?.dataset ?? {};

/** Resolves what a page wrote, and keeps it under the prefix. */
export function resolve(address: string, base: string): URL | undefined {
  const url = URL.parse(address, base) ?? undefined;
  const isOwn = url?.protocol === location.protocol && url.host === location.host;
  if (isOwn && !url.pathname.startsWith(`${prefix}/`)) url.pathname = prefix + url.pathname;
  return url;
}

export function display({ href, origin, pathname, search, hash }: Location): string {
  if (origin !== location.origin) return href;
  const path = pathname.slice(prefix.length);
  try {
    return decodeURI(path).replaceAll('%', '%25') + search + hash;
  } catch {
    return path + search + hash;
  }
}

/** Whether the pane cannot show an address: it is another site's, or a sandbox refuses its viewer. */
export function needsBrowser(url: URL): boolean {
  if (['about:', 'javascript:', 'data:'].includes(url.protocol)) return false;
  return url.origin !== location.origin || /\.pdf$/i.test(url.pathname);
}
