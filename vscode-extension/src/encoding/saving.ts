import path from 'node:path';
import * as vscode from 'vscode';
import { encodingOf, isUnicode, lackedBy } from './codec';
import { isSiteFile, type Reader } from './reading';
import { Rescue } from './rescue';

interface Unstorable {
  character: string;
  range: vscode.Range;
}

/** Marks the characters that a file's encoding lacks, and sees to it that no save loses one. */
export function guardSaves(reader: Reader, copiesFolder: vscode.Uri): vscode.Disposable {
  const marks = vscode.languages.createDiagnosticCollection('heitml encoding');
  const rescues = new WeakMap<vscode.TextDocument, Rescue>();

  async function mark(document: vscode.TextDocument): Promise<void> {
    const version = document.version;
    const found = await findUnstorable(document);
    if (document.version !== version || document.isClosed || (found.length === 0 && !marks.has(document.uri))) return;
    marks.set(document.uri, found.map((each) => diagnosticOf(document, each)));
  }

  return vscode.Disposable.from(
    marks,
    vscode.workspace.onDidChangeTextDocument(({ document }) => isSiteFile(document) && mark(document)),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => marks.delete(uri)),
    vscode.workspace.onWillSaveTextDocument((event) => {
      const { document } = event;
      if (!isSiteFile(document)) return;
      const rescue = Rescue.begin(document, reader.takeMisread(document), copiesFolder);
      if (rescue) rescues.set(document, rescue);
      event.waitUntil(Promise.all([escapeUnstorable(document), rescue?.mend(reader) ?? []]).then((edits) => edits.flat()));
    }),
    vscode.workspace.onDidSaveTextDocument((document) => {
      void rescues.get(document)?.finish();
      rescues.delete(document);
    }),
  );
}

/** By encoding, whether it can store each character met so far. A save must not wait for the answer. */
const repertoires = new Map<string, Map<string, boolean>>();

async function findUnstorable(document: vscode.TextDocument): Promise<Unstorable[]> {
  const encoding = encodingOf(document);
  if (!encoding || isUnicode(encoding)) return [];
  const stores = repertoires.get(encoding) ?? new Map<string, boolean>();
  repertoires.set(encoding, stores);

  const letters = () => [...document.getText().matchAll(/\P{ASCII}/gu)];
  const unknown = [...new Set(letters().map(([character]) => character))].filter((character) => !stores.has(character));
  const lacked = await lackedBy(encoding, unknown);
  for (const character of unknown) stores.set(character, !lacked.includes(character));

  return letters()
    .filter(([character]) => stores.get(character) === false)
    .map(({ 0: character, index }) => ({
      character,
      range: new vscode.Range(document.positionAt(index), document.positionAt(index + character.length)),
    }));
}

function diagnosticOf(document: vscode.TextDocument, { character, range }: Unstorable): vscode.Diagnostic {
  const message = `${encodingOf(document)} cannot store ${character}; saving writes ${escaped(character, document.languageId)} for it`;
  const diagnostic = new vscode.Diagnostic(range, message, vscode.DiagnosticSeverity.Warning);
  diagnostic.source = 'heitml';
  return diagnostic;
}

async function escapeUnstorable(document: vscode.TextDocument): Promise<vscode.TextEdit[]> {
  const found = await findUnstorable(document);
  const [first] = found;
  if (first) {
    const others = found.length > 1 ? `, and ${found.length - 1} more likewise` : '';
    void vscode.window.showWarningMessage(
      `${path.basename(document.fileName)} is stored as ${encodingOf(document)}, which lacks ${first.character}. ` +
        `It was saved as ${escaped(first.character, document.languageId)} on line ${first.range.start.line + 1}${others}.`,
    );
  }
  return found.map(({ character, range }) => vscode.TextEdit.replace(range, escaped(character, document.languageId)));
}

function escaped(character: string, language: string): string {
  const code = character.codePointAt(0) ?? 0;
  if (language === 'css') return `\\${code.toString(16)} `;
  if (language === 'javascript') return character.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `&#${code};`;
}
