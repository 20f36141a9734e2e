import type { CompletionItem } from 'vscode-html-languageservice';

/** Reports whether most of the names are in capitals. With a draw, what has been typed decides. */
export function prefersCapitals(names: string[], typed: string): boolean {
  const lead = names.reduce((sum, name) => sum + (isInCapitals(name) ? 1 : -1), 0);
  return lead === 0 ? isInCapitals(typed) : lead > 0;
}

function isInCapitals(name: string): boolean {
  return /[A-Z]/.test(name) && !/[a-z]/.test(name);
}

/** Returns the item of an element or attribute with its name in capitals. */
export function inCapitals(item: CompletionItem): CompletionItem {
  const { label, textEdit } = item;
  if (!textEdit?.newText.startsWith(label)) return item;
  const name = label.toUpperCase();
  return { ...item, label: name, textEdit: { ...textEdit, newText: name + textEdit.newText.slice(label.length) } };
}
