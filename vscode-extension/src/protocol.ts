// What heitml-ls speaks beyond the standard protocol; docs/editors.md describes it.

import type { Position, Range, TextDocumentIdentifier, TextDocumentPositionParams } from 'vscode-languageclient';
import { NotificationType, RequestType } from 'vscode-languageclient';

/** Takes a document's URI and returns the URL of its preview; with `{ external }` too, the URL for a frame. */
export const previewCommand = 'heitml.preview';

export const cursorNotification = new NotificationType<TextDocumentPositionParams>('heitml/cursor');

export const activeDocumentNotification = new NotificationType<{ textDocument: TextDocumentIdentifier }>(
  'heitml/activeDocument',
);

/** From the server. The answer is null if the user has cancelled, and else the text of a prompt or "". */
export const dialogRequest = new RequestType<Dialog, string | null, void>('heitml/dialog');

/** A previewed page's call of alert, confirm or prompt. */
export interface Dialog {
  kind: 'alert' | 'confirm' | 'prompt';
  message: string;
  /** What a prompt proposes. */
  value: string;
}

export const markupRequest = new RequestType<TextDocumentPositionParams, Markup | null, void>('heitml/markup');

/** Tells heitml from HTML in a document, which takes the page's definitions and so the server. */
export interface Markup {
  /** The brackets, comments and escapes, in order. */
  code: Range[];
  /** The innermost block around the position, if its end tag is still to be written. */
  openBlock?: { name: string; contentStart: Position };
  inSQL?: boolean;
}

export const encodingsRequest = new RequestType<{ textDocuments: TextDocumentIdentifier[] }, FileEncoding[], void>('heitml/encodings');

/** Each encoding has the label that browsers give it, and is left out if nothing tells it. */
export interface FileEncoding {
  file?: string;
  site?: string;
  /** Neither the file nor its site names an encoding. */
  guessed?: boolean;
}
