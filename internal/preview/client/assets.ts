// Shows changed style sheets and images without loading the page anew.

let version = 0;

/** Refreshes the files at these URL paths. Returns false if the page uses one in a way that needs a new load. */
export function refreshAssets(paths: string[]): boolean {
  const requested = performance.getEntriesByType('resource').map(({ name }) => pathOf(name));
  const changed = paths.filter((path) => requested.includes(path));
  const sheets = [...document.querySelectorAll<HTMLLinkElement>('link[rel~=stylesheet i][href]')];
  const isSheet = (path: string) => /\.css$/i.test(path) || sheets.some(({ href }) => pathOf(href) === path);
  if (changed.some(isSheet)) {
    // Any sheet may import the changed one.
    sheets.filter(({ href }) => pathOf(href) !== undefined).forEach(refreshLink);
    for (const style of document.querySelectorAll('style')) {
      if (style.textContent.includes('@import')) refreshStyle(style);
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

function refreshLink(link: HTMLLinkElement): void {
  coverWhileLoading(link);
  link.href = uncached(link.href);
}

function refreshStyle(style: HTMLStyleElement): void {
  coverWhileLoading(style);
  style.replaceChildren(...style.childNodes);
}

/** Keeps a copy of a sheet's rules in force until it has loaded again, so that the page is never unstyled. */
function coverWhileLoading(owner: HTMLLinkElement | HTMLStyleElement): void {
  if (!owner.sheet || owner.sheet.disabled) return;
  const covers = copySheet(owner.sheet, owner.media);
  document.adoptedStyleSheets.push(...covers);
  const uncover = () => {
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((sheet) => !covers.includes(sheet));
  };
  owner.addEventListener('load', uncover, { once: true });
  owner.addEventListener('error', uncover, { once: true });
}

function copySheet(sheet: CSSStyleSheet, media: string): CSSStyleSheet[] {
  let rules: CSSRule[];
  try {
    rules = [...sheet.cssRules];
  } catch {
    return []; // The rules of another site's sheet cannot be read.
  }
  const imported = rules.flatMap((rule) =>
    rule instanceof CSSImportRule && rule.styleSheet ? copySheet(rule.styleSheet, rule.media.mediaText || media) : [],
  );
  const copy = new CSSStyleSheet({ media, baseURL: sheet.href ?? document.baseURI });
  copy.replaceSync(rules.map((rule) => (rule instanceof CSSImportRule ? '' : rule.cssText)).join('\n'));
  return [...imported, copy];
}

function refreshImages(path: string): boolean {
  const images = [...document.querySelectorAll('img')].filter(({ src }) => pathOf(src) === path);
  for (const image of images) image.src = uncached(image.src);
  return images.length > 0;
}
