import * as vscode from 'vscode';

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Shows a message whose buttons each run a command, given as its id and arguments. */
export async function offer(
  severity: 'error' | 'warning',
  message: string,
  buttons: Record<string, [string, ...unknown[]]>,
): Promise<void> {
  const show = severity === 'error' ? vscode.window.showErrorMessage : vscode.window.showWarningMessage;
  const choice = await show(message, ...Object.keys(buttons));
  const command = choice === undefined ? undefined : buttons[choice];
  if (command) await vscode.commands.executeCommand(...command);
}
