// The two documents that the pane's webview shows. Neither runs a script of its own.

/** Fills the pane with the site at url. */
export function frameHtml(url: string): string {
  const sandbox = 'allow-scripts allow-same-origin allow-forms allow-modals allow-popups allow-downloads';
  return page(
    `frame-src ${new URL(url).origin}`,
    // Pages that set no background expect a browser's white.
    'iframe { position: fixed; inset: 0; width: 100%; height: 100%; border: 0; background: white }',
    `<iframe title="Preview" src="${escape(url)}" sandbox="${sandbox}" allow="clipboard-write"></iframe>`,
  );
}

/** Says why there is no page. */
export function noticeHtml(message: string): string {
  return page('', 'p { margin: 30vh 2em; text-align: center; opacity: 0.8 }', `<p role="status">${escape(message)}</p>`);
}

function page(policy: string, style: string, body: string): string {
  return `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; ${escape(policy)}">
<style>${style}</style>
${body}
</html>`;
}

function escape(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
