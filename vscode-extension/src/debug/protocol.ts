// The messages of heitml-ls for debugging and for dimming; docs/editors.md describes them.

import type { Range, TextDocumentIdentifier } from 'vscode-languageclient';
import { NotificationType, RequestType } from 'vscode-languageclient';

interface DocumentParams {
  textDocument: TextDocumentIdentifier;
}

/** One message of the Debug Adapter Protocol. Without one, the session ends. */
export interface DebugParams {
  session: string;
  message?: object;
}

export const startDebuggerRequest = new RequestType<DebugParams, null, void>('heitml/startDebugger');

export const debugNotification = new NotificationType<DebugParams>('heitml/debug');

/** Answers with the program to launch for a document, which may be an include. */
export const pageRequest = new RequestType<DocumentParams, string | null, void>('heitml/page');

export const skippedRequest = new RequestType<DocumentParams, Range[] | null, void>('heitml/skipped');

/** From the server, once after a skippedRequest. */
export const previewChangedNotification = new NotificationType<object>('heitml/previewChanged');
