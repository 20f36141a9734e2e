// The two documents that the pane's webview shows.

import { randomUUID } from 'node:crypto';

/** The colours of the preview's toolbar and notices, each with the theme's colours that it may take. */
const colours = {
  surface: ['editorWidget-background'],
  sunken: ['editor-background'],
  hover: ['toolbar-hoverBackground'],
  line: ['contrastBorder', 'editorWidget-border'],
  text: ['editorWidget-foreground', 'foreground'],
  muted: ['descriptionForeground'],
  accent: ['textLink-foreground'],
  bad: ['errorForeground'],
  primary: ['button-background'],
  'on-primary': ['button-foreground'],
};

/** Passes the theme into the frame, and shortcuts and links out of it. docs/preview.md lists the messages. */
const relay = `
const editor = acquireVsCodeApi();
const frame = document.querySelector('iframe');
const site = new URL(frame.src).origin;

function sendTheme() {
  const style = getComputedStyle(document.documentElement);
  const isLight = /light/.test(document.body.dataset.vscodeThemeKind);
  const declarations = ['color-scheme:' + (isLight ? 'light' : 'dark')];
  for (const [name, choices] of Object.entries(${JSON.stringify(colours)})) {
    const value = choices.map((choice) => style.getPropertyValue('--vscode-' + choice)).find(Boolean);
    if (value) declarations.push('--' + name + ':' + value);
  }
  frame.contentWindow.postMessage({ type: 'theme', declarations: declarations.join(';') }, site);
}
new MutationObserver(sendTheme).observe(document.documentElement, { attributeFilter: ['style'] });

addEventListener('message', ({ source, origin, data }) => {
  if (source !== frame.contentWindow || origin !== site) return;
  if (data.type === 'ready') sendTheme();
  // The site's scripts can send the same messages, so these count only while the user is at work in it.
  if (!navigator.userActivation.isActive || !document.hasFocus()) return;
  if (data.type === 'key') dispatchEvent(new KeyboardEvent('keydown', data.key));
  if (data.type === 'open') editor.postMessage({ url: data.url });
});
`;

/** Fills the pane with the server's own, which is at url. */
export function frameHtml(url: string): string {
  const sandbox = 'allow-scripts allow-same-origin allow-forms allow-downloads';
  const nonce = randomUUID();
  return page(
    `frame-src ${new URL(url).origin}; script-src 'nonce-${nonce}'`,
    'iframe { position: fixed; inset: 0; width: 100%; height: 100%; border: 0 }',
    `<iframe title="Preview" src="${escape(url)}" sandbox="${sandbox}" allow="clipboard-write"></iframe>
<script nonce="${nonce}">${relay}</script>`,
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
