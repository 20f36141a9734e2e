import * as vscode from 'vscode';
import type { ShowDocumentParams, ShowDocumentRequest, ShowDocumentResult } from 'vscode-languageclient';
import { asRange } from '../range';

/** Answers window/showDocument. The client would open the file in the active column, on top of the preview. */
export const showSource: ShowDocumentRequest.MiddlewareSignature = async (params, token, next) =>
  params.external ? next(params, token) : showInTextColumn(params);

async function showInTextColumn({ uri, selection, takeFocus }: ShowDocumentParams): Promise<ShowDocumentResult> {
  const file = vscode.Uri.parse(uri);
  const editors = vscode.window.visibleTextEditors.filter((editor) => editor.viewColumn !== undefined);
  const showing = editors.find((editor) => editor.document.uri.toString() === file.toString());
  await vscode.window.showTextDocument(file, {
    viewColumn: (showing ?? editors[0])?.viewColumn ?? vscode.ViewColumn.Beside,
    preserveFocus: !takeFocus,
    selection: selection && asRange(selection),
  });
  return { success: true };
}
