import * as vscode from 'vscode';
import type { Middleware } from 'vscode-languageclient';
import { messageOf } from '../messages';
import type { Reader } from './reading';

/** Lets no edit of the server reach a file that the editor would misread. */
export function guardEdits(reader: Reader): Middleware {
  return {
    async provideRenameEdits(document, position, name, token, next) {
      await reader.settled();
      const edit = await next(document, position, name, token);
      await reader.prepare(edit);
      return edit;
    },
    async provideCodeActions(document, range, context, token, next) {
      const actions = await next(document, range, context, token);
      for (const action of actions ?? []) {
        // The server itself refuses to change a misread document that it has.
        const reachesOthers = 'edit' in action && action.edit?.entries().some(([uri]) => uri.toString() !== document.uri.toString());
        if (reachesOthers) await reader.prepare(action.edit).catch((error: unknown) => (action.disabled = { reason: messageOf(error) }));
      }
      return actions;
    },
    workspace: {
      async willRenameFiles(event, next) {
        await reader.settled();
        const edit = await next(event);
        try {
          await reader.prepare(edit);
          return edit;
        } catch (error) {
          void vscode.window.showWarningMessage(`What refers to the moved files was not changed: ${messageOf(error)}`);
          return undefined;
        }
      },
    },
  };
}
