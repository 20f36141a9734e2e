// Shows changed style sheets and images without loading the page anew.

type Replaced = (old: Element, successor: Element) => void;

let version = 0;
/** The copy that is loading for a sheet's element. Until it is done, a copy stands for itself here. */
const loading = new WeakMap<Element, Element>();

/** Refreshes the files at these URL paths. Returns false if the page uses one in a way that needs a new load. */
export function refreshAssets(paths: string[], replaced: Replaced): boolean {
  const requested = performance.getEntriesByType('resource').map(({ name }) => pathOf(name));
  const changed = paths.filter((path) => requested.includes(path));
  const sheets = [...document.querySelectorAll<HTMLLinkElement>('link[rel~=stylesheet i][href]')];
  const isSheet = (path: string) => /\.css$/i.test(path) || sheets.some(({ href }) => pathOf(href) === path);
  if (changed.some(isSheet)) {
    // Any sheet may import the changed one.
    const importing = [...document.querySelectorAll('style')].filter((style) => style.textContent.includes('@import'));
    for (const owner of [...sheets.filter(({ href }) => pathOf(href) !== undefined), ...importing]) {
      if (loading.get(owner) !== owner) refreshSheet(owner, replaced);
    }
  }
  return changed.every((path) => isSheet(path) || refreshImages(path));
}

/** The decoded path of a URL on this site. */
function pathOf(address: string): string | undefined {
  const url = URL.parse(address);
  if (url?.origin !== location.origin) return undefined;
  try {
    return decodeURIComponent(url.pathname);
  } catch {
    return url.pathname;
  }
}

function uncached(address: string): string {
  const url = new URL(address);
  url.searchParams.set('heitml-version', String(++version));
  return url.href;
}

/** Lets a copy load beside the element and then take its place, so that the page is never unstyled. */
function refreshSheet(owner: HTMLLinkElement | HTMLStyleElement, replaced: Replaced): void {
  const original = owner.outerHTML;
  const copy = owner.cloneNode(true) as typeof owner;
  if (copy instanceof HTMLLinkElement) copy.href = uncached(copy.href);
  const settle = () => {
    loading.delete(copy);
    if (loading.get(owner) !== copy || !owner.isConnected || owner.outerHTML !== original) {
      copy.remove(); // A later edit has overtaken it.
      return;
    }
    owner.remove();
    replaced(owner, copy);
  };
  copy.addEventListener('load', settle, { once: true });
  copy.addEventListener('error', settle, { once: true });
  loading.get(owner)?.remove();
  loading.set(owner, copy).set(copy, copy);
  owner.after(copy);
}

function refreshImages(path: string): boolean {
  const images = [...document.querySelectorAll('img')].filter(({ src }) => pathOf(src) === path);
  for (const image of images) image.src = uncached(image.src);
  return images.length > 0;
}
