import * as vscode from 'vscode';
import snippets from '../../snippets/heitml.json';

/**
 * The snippets write whole tags, so they belong in text alone. Their file gives them no prefix, or the editor
 * would offer them within tags too, beside the keywords of the same names.
 */
export function snippetItems(): vscode.CompletionItem[] {
  return Object.entries(snippets).map(([name, { description, body }]) => {
    const item = new vscode.CompletionItem({ label: name, description }, vscode.CompletionItemKind.Snippet);
    item.insertText = new vscode.SnippetString(body.join('\n'));
    return item;
  });
}
