// The messages between the pane and the editor's document that frames it; docs/preview.md lists them.

export type Key = Pick<KeyboardEvent, 'key' | 'code' | 'altKey' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'repeat'> & {
  keyCode: number;
};

type ToEditor = { type: 'ready' } | { type: 'key'; key: Key } | { type: 'open'; url: string };

export function tellEditor(message: ToEditor): void {
  // The editor's origin is not known here, and only it has the key to frame the pane.
  parent.postMessage(message, '*');
}

/** Calls `apply` with the editor's colours as CSS declarations, and again whenever they change. */
export function followTheme(apply: (declarations: string) => void): void {
  addEventListener('message', ({ source, data }: MessageEvent<{ type?: string; declarations?: string } | null>) => {
    if (source === parent && data?.type === 'theme') apply(data.declarations ?? '');
  });
  tellEditor({ type: 'ready' });
}
