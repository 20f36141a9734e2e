// A document can get unsaved changes before it is read anew: from a quick key, or from replacing in closed files.
// An extension cannot stop its save. It can copy the file first, mend the text, and put the encoding back after.

import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { offer } from '../messages';
import { decode, encode, encodingOf, hasLostLetters, openAs } from './codec';
import { restoreLetters } from './letters';
import type { Reader } from './reading';

/** The save of one misread document. */
export class Rescue {
  private encoding: string | undefined;

  private constructor(
    private readonly document: vscode.TextDocument,
    private readonly bytes: Buffer,
    private readonly copy: string,
  ) {}

  /** Returns nothing for a document that is read rightly. It does not yield, so the copy is made before the save goes on. */
  static begin(document: vscode.TextDocument, isMisread: boolean, folder: vscode.Uri): Rescue | undefined {
    if (!(isMisread || document.getText().includes('\ufffd')) || !fs.existsSync(document.fileName)) return undefined;
    const bytes = fs.readFileSync(document.fileName);
    if (!isMisread && !hasLostLetters(document, bytes)) return undefined;

    fs.mkdirSync(folder.fsPath, { recursive: true });
    const copy = path.join(fs.mkdtempSync(path.join(folder.fsPath, 'before-saving-')), path.basename(document.fileName));
    fs.writeFileSync(copy, bytes);
    return new Rescue(document, bytes, copy);
  }

  /** The edits that are due before the save. */
  async mend(reader: Reader): Promise<vscode.TextEdit[]> {
    const { document, bytes } = this;
    const encoding = await reader.rightEncoding(document.uri);
    const right = encoding && (await decode(bytes, { encoding }));
    if (!right) return [];
    this.encoding = encoding;
    return restoreLetters(document.getText(), bytes.toString('utf8'), right).map(({ start, end, text }) =>
      vscode.TextEdit.replace(new vscode.Range(document.positionAt(start), document.positionAt(end)), text),
    );
  }

  /** Call it after the save. The copy stays only if something is lost. */
  async finish(): Promise<void> {
    const { document, encoding, copy } = this;
    const name = path.basename(copy);
    if (!encoding || document.getText().includes('\ufffd')) {
      await offer('error', `${name} was misread, and saving has destroyed letters in it. The file as it was is kept as ${copy}.`, {
        'Open the Copy': ['vscode.open', vscode.Uri.file(copy)],
      });
      return;
    }
    fs.rmSync(path.dirname(copy), { recursive: true });
    if (encodingOf(document) !== encoding && !(await this.storeAs(encoding))) {
      await vscode.window.showWarningMessage(`${name} was saved as ${encodingOf(document)} instead of ${encoding}, with all its letters.`);
    }
  }

  private async storeAs(encoding: string): Promise<boolean> {
    const { document } = this;
    const text = document.getText();
    const bytes = await encode(text, encoding);
    if (!bytes || (await decode(bytes, { encoding })) !== text || document.isDirty || document.getText() !== text) return false;
    await vscode.workspace.fs.writeFile(document.uri, bytes);
    if (!document.isClosed) await openAs(document.uri, encoding);
    return true;
  }
}
