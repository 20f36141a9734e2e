// The editor's own encoders, which decide what a save writes. Extensions can reach them from VS Code 1.100 on.

import { isUtf8 } from 'node:buffer';
import * as vscode from 'vscode';

interface Codec {
  decode(bytes: Uint8Array, options: { encoding: string } | { uri: vscode.Uri }): Thenable<string>;
  encode(text: string, options: { encoding: string }): Thenable<Uint8Array>;
  openTextDocument(uri: vscode.Uri, options: { encoding: string }): Thenable<vscode.TextDocument>;
}

const [major = 0, minor = 0] = vscode.version.split('.').map(Number);
const codec = major > 1 || minor >= 100 ? (vscode.workspace as unknown as Codec) : undefined;

const otherNames: Record<string, string[]> = {
  // The editor's Windows 1252 lacks five bytes, which its ISO 8859-1 keeps.
  'windows-1252': ['windows1252', 'iso88591'],
  'windows-1254': ['windows1254', 'iso88599'],
  'iso-2022-jp': [],
  'x-mac-cyrillic': [],
  big5: ['big5hkscs', 'cp950'],
  ibm866: ['cp866'],
  macintosh: ['macroman'],
};

/** Returns the editor's names for the label that browsers give an encoding, best first. */
export function editorNames(label: string): string[] {
  return otherNames[label] ?? [label.replace(/[-_]/g, '')];
}

export function isUnicode(encoding: string): boolean {
  return encoding.startsWith('utf');
}

export function hasByteOrderMark(bytes: Uint8Array): boolean {
  return /^(?:efbbbf|fffe|feff)/.test(Buffer.from(bytes.subarray(0, 3)).toString('hex'));
}

export function encodingOf(document: vscode.TextDocument): string | undefined {
  return codec && (document as vscode.TextDocument & { encoding: string }).encoding;
}

/** Decodes as the editor would in an encoding, or when it opens the file at a URI. */
export async function decode(bytes: Uint8Array, how: { encoding: string } | { uri: vscode.Uri }): Promise<string | undefined> {
  try {
    return await codec?.decode(bytes, how);
  } catch {
    return undefined; // it takes them for binary
  }
}

export async function encode(text: string, encoding: string): Promise<Uint8Array | undefined> {
  return codec?.encode(text, { encoding });
}

/** Reports whether reading and then saving gives the same bytes. An editor that cannot be asked is believed. */
export async function keepsBytes(bytes: Uint8Array, encoding: string): Promise<boolean> {
  if (encoding === 'utf8' || !codec) return encoding !== 'utf8' || isUtf8(bytes);
  const text = await decode(bytes, { encoding });
  return text !== undefined && Buffer.compare(await codec.encode(text, { encoding }), bytes) === 0;
}

/** Reports whether the document lacks letters of the bytes that it was read from. */
export function hasLostLetters(document: vscode.TextDocument, bytes: Uint8Array): boolean {
  return !isUtf8(bytes) && !encodingOf(document)?.startsWith('utf16') && document.getText().includes('\ufffd');
}

/** Opens a document, or reads an open one anew. The editor rejects that for one with unsaved changes. */
export function openAs(uri: vscode.Uri, encoding: string): Thenable<vscode.TextDocument> {
  return codec ? codec.openTextDocument(uri, { encoding }) : vscode.workspace.openTextDocument(uri);
}

/** Returns those of the characters that a save would turn into others. */
export async function lackedBy(encoding: string, characters: string[]): Promise<string[]> {
  if (!codec || characters.length === 0) return [];
  const stored = await decode(await codec.encode(characters.join('\n'), { encoding }), { encoding });
  const readBack = stored?.split('\n') ?? characters;
  return characters.filter((character, index) => readBack[index] !== character);
}
