// The debugger's parts of a VS Code window.

import type { Locator } from 'playwright-core';
import type { Workbench } from './workbench';

export class Debugging {
  constructor(private readonly code: Workbench) {}

  get toolbar(): Locator {
    return this.code.page.locator('.debug-toolbar');
  }

  async click(button: string): Promise<void> {
    await this.toolbar.getByRole('button', { name: new RegExp(`^${button}`) }).click();
  }

  /** Sets or removes the breakpoint on the line that holds a text. */
  async toggleBreakpoint(text: string): Promise<number> {
    const { line } = await this.code.find(`|${text}`);
    await this.code.moveTo(line, 1);
    await this.code.press('F9');
    return line;
  }

  async expectStop(file: string, line: number): Promise<void> {
    const top = this.code.page.locator('.debug-call-stack .stack-frame').first();
    await top.filter({ hasText: file }).locator('.line-number', { hasText: new RegExp(`^${line}:`) }).waitFor();
  }

  /** A row among the variables; a scope has only a name. */
  variable(label: string | RegExp): Locator {
    return this.code.page.locator('.debug-variables').getByRole('treeitem', { name: label });
  }

  inlineValue(text: string): Locator {
    return this.code.editor.locator('.debug-inline-value', { hasText: text });
  }
}
