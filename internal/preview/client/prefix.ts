// Behind an editor's proxy the site lives under a path prefix. The server rebases the root-relative links that it
// can see (rebase.go); this catches those that scripts make.

export function keepUnderPrefix(prefix: string): void {
  const rebased = (address: string): string | undefined => {
    const url = URL.parse(address);
    if (url?.origin !== location.origin || url.pathname.startsWith(`${prefix}/`)) return undefined;
    url.pathname = prefix + url.pathname;
    return url.href;
  };
  const rebaseImage = ({ target }: Event) => {
    if (!(target instanceof HTMLImageElement)) return;
    const address = rebased(target.src);
    if (address) target.src = address;
  };
  const rebaseNavigation = (event: Event) => {
    const { destination, formData } = event as NavigateEvent;
    const address = rebased(destination.url);
    if (!address || formData || !event.cancelable) return;
    event.preventDefault();
    location.assign(address);
  };
  addEventListener('error', rebaseImage, true);
  (window as { navigation?: EventTarget }).navigation?.addEventListener('navigate', rebaseNavigation);
}
