import { isAscii } from 'node:buffer';
import path from 'node:path';
import * as vscode from 'vscode';
import { messageOf, offer } from '../messages';
import { encodingsRequest, type FileEncoding } from '../protocol';
import { isServed, type Server } from '../server';
import { decode, editorNames, encodingOf, hasByteOrderMark, hasLostLetters, isUnicode, keepsBytes, openAs } from './codec';
import { configuredEncoding, offerSiteEncoding } from './workspace';

const pageLanguages = ['heitml', 'html'];
const siteLanguages = [...pageLanguages, 'css', 'javascript', 'xml', 'sql', 'plaintext'];

/** The editor holds 50 documents for all extensions, and forgets the encoding of one that it lets go. */
const maxHeld = 30;

export function isSiteFile(document: vscode.TextDocument): boolean {
  return document.uri.scheme === 'file' && siteLanguages.includes(document.languageId);
}

/** A file on disk, with what the server knows of it. */
interface Stored extends FileEncoding {
  uri: vscode.Uri;
  bytes: Uint8Array;
}

/** Has the editor read each file of a site in its true encoding. By itself it guesses, from the start of a file alone. */
export class Reader implements vscode.Disposable {
  private readonly listeners: vscode.Disposable[];
  private readonly checks = new Set<Promise<void>>();
  /** The encoding in which a check left each document. Any other is the user's choice. */
  private readonly checkedAs = new WeakMap<vscode.TextDocument, string | undefined>();
  private readonly misread = new WeakSet<vscode.TextDocument>();

  constructor(
    private readonly server: Server,
    private readonly memory: vscode.Memento,
    private readonly output: vscode.LogOutputChannel,
  ) {
    this.listeners = [
      server.onDidStart(() => this.checkAll()),
      vscode.workspace.onDidOpenTextDocument((document) => this.check(document)),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        // A change that leaves the document saved comes from the disk.
        if (!document.isDirty && contentChanges.some(({ text }) => text.includes('\ufffd'))) this.check(document);
      }),
    ];
  }

  dispose(): void {
    for (const listener of this.listeners) listener.dispose();
  }

  /** Reports, once, that a check found that saving would change bytes which nobody edited. */
  takeMisread(document: vscode.TextDocument): boolean {
    return this.misread.delete(document);
  }

  /** Returns the editor's name for the encoding of a file on disk, if it has one that keeps every byte. */
  async rightEncoding(uri: vscode.Uri): Promise<string | undefined> {
    const [stored] = await this.lookUp([uri]);
    return stored && (await fittingEncodings(stored))[0];
  }

  /** Waits until no document is about to be read anew. */
  async settled(): Promise<void> {
    await Promise.all(this.checks);
  }

  /** Makes the editor read the files of an edit rightly, or throws the reason why it must not be applied. */
  async prepare(edit: vscode.WorkspaceEdit | null | undefined): Promise<void> {
    const entries = (edit?.entries() ?? []).filter(([uri]) => uri.scheme === 'file');
    const documents = new Map(vscode.workspace.textDocuments.map((document) => [document.uri.toString(), document]));
    const atRisk: vscode.Uri[] = [];
    for (const [uri, edits] of entries) {
      const document = documents.get(uri.toString());
      if (document?.isDirty && !isServed(document)) throw new Error(`${nameOf(uri)} has unsaved changes. Save it first.`);
      const addsLetters = edits.some(({ newText }) => !isAscii(Buffer.from(newText)));
      if (addsLetters || !isAscii(await bytesOf(uri))) atRisk.push(uri);
    }

    const toOpen: [Stored, string][] = [];
    for (const stored of await this.lookUp(atRisk)) {
      const document = documents.get(stored.uri.toString());
      const encoding = await encodingForEdit(stored, document);
      if (encoding) toOpen.push([stored, encoding]);
    }
    const [sample, wanted] = toOpen[maxHeld] ?? [];
    if (sample) {
      void offerSiteEncoding(sample);
      throw new Error(`VS Code would misread ${toOpen.length} of the files. Set files.encoding to ${wanted} first.`);
    }
    for (const [stored, encoding] of toOpen) {
      if (hasLostLetters(await openAs(stored.uri, encoding), stored.bytes)) throw new Error(misreading(stored));
    }
  }

  private checkAll(): void {
    for (const document of vscode.workspace.textDocuments) this.check(document);
    const folders = vscode.workspace.workspaceFolders?.map(({ uri }) => uri) ?? [];
    this.track(async () => {
      for (const stored of await this.lookUp(folders)) void offerSiteEncoding(stored, this.memory);
    });
  }

  private check(document: vscode.TextDocument): void {
    if (isSiteFile(document)) this.track(() => this.mend(document));
  }

  private track(work: () => Promise<void>): void {
    const check = work()
      .catch((error: unknown) => this.output.warn(`Cannot check an encoding: ${messageOf(error)}`))
      .finally(() => this.checks.delete(check));
    this.checks.add(check);
  }

  private async mend(document: vscode.TextDocument): Promise<void> {
    const [stored] = await this.lookUp([document.uri]);
    if (!stored || document.isClosed) return;
    void offerSiteEncoding(stored, this.memory);
    // An ASCII script or style sheet may be in any encoding.
    if (isAscii(stored.bytes) && !pageLanguages.includes(document.languageId)) return;

    const fitting = await fittingEncodings(stored);
    const fits = () => fitting.includes(encodingOf(document) ?? '');
    const isChosen = this.checkedAs.has(document) && this.checkedAs.get(document) !== encodingOf(document);
    if (fitting[0] && !fits() && !isChosen && !document.isDirty) {
      await openAs(document.uri, fitting[0]).then(undefined, () => undefined); // typing has just begun
    }
    if (!isChosen) this.checkedAs.set(document, encodingOf(document));

    const isMisread = await isLossy(document, stored);
    const wasMisread = this.misread.delete(document);
    if (isMisread) {
      this.misread.add(document);
      if (!wasMisread) void warn(misreading(stored));
    } else if (fitting[0] && !fits() && !isChosen && document.isDirty && encodingOf(document)) {
      void warn(`${nameOf(stored.uri)} belongs in ${stored.file}, but is open as ${encodingOf(document)}.`);
    }
  }

  /** Leaves out the files that belong to no site. */
  private async lookUp(uris: vscode.Uri[]): Promise<Stored[]> {
    if (uris.length === 0) return [];
    const client = await this.server.ready();
    const textDocuments = uris.map((uri) => ({ uri: uri.toString() }));
    const found = (await client?.sendRequest(encodingsRequest, { textDocuments })) ?? [];
    const all: Stored[] = [];
    for (const [index, uri] of uris.entries()) {
      if (found[index]?.file) all.push({ ...found[index], uri, bytes: await bytesOf(uri) });
    }
    return all;
  }
}

/** Returns the encoding in which a closed file must be opened for an edit, if the editor would take another. */
async function encodingForEdit(stored: Stored, document: vscode.TextDocument | undefined): Promise<string | undefined> {
  const { uri, bytes } = stored;
  if (document && (await isLossy(document, stored))) throw new Error(misreading(stored));
  if (document && isServed(document)) return undefined; // the server has its very text
  if (hasByteOrderMark(bytes)) return undefined;

  const [encoding] = await fittingEncodings(stored);
  if (!encoding) throw new Error(misreading(stored));
  const text = await decode(bytes, { encoding });
  // The server's guess has a letter for each byte, and its columns count those.
  if (stored.guessed && text !== undefined && text.length !== bytes.length) {
    throw new Error(`The encoding of ${nameOf(uri)} is not known. Set encoding in heitml.toml first.`);
  }
  if (document) {
    const openedAs = encodingOf(document) ?? encoding;
    if ((await decode(bytes, { encoding: openedAs })) !== text) throw new Error(misreading(stored));
    return undefined;
  }
  const isReadRightly = text !== undefined && !isAscii(bytes) && text === (await decode(bytes, { uri }));
  return isReadRightly ? undefined : encoding;
}

/** Returns the editor's encodings that read the file rightly and keep its bytes, best first. */
async function fittingEncodings({ uri, bytes, file = '', guessed }: Stored): Promise<string[]> {
  if (hasByteOrderMark(bytes)) return [];
  // A setting is better than a guess.
  const configured = guessed ? [configuredEncoding(uri)].filter((name) => !isUnicode(name)) : [];
  const fitting: string[] = [];
  for (const name of new Set([...configured, ...editorNames(file)])) {
    if (await keepsBytes(bytes, name)) fitting.push(name);
  }
  return fitting;
}

async function isLossy(document: vscode.TextDocument, { bytes }: Stored): Promise<boolean> {
  const encoding = encodingOf(document);
  if (hasLostLetters(document, bytes)) return true;
  return encoding !== undefined && !hasByteOrderMark(bytes) && !(await keepsBytes(bytes, encoding));
}

function misreading({ uri, file }: Stored): string {
  return `${nameOf(uri)} is stored as ${file}, and VS Code does not read all its bytes rightly. Saving it may destroy letters.`;
}

function warn(message: string): Promise<void> {
  return offer('warning', message, { 'Change Encoding': ['workbench.action.editor.changeEncoding'] });
}

function nameOf(uri: vscode.Uri): string {
  return path.basename(uri.fsPath);
}

/** A folder, and a file that is not saved yet, have none. */
function bytesOf(uri: vscode.Uri): Thenable<Uint8Array> {
  return vscode.workspace.fs.readFile(uri).then(undefined, () => new Uint8Array());
}
