import type { ClientMessage, ServerMessage } from './protocol';

const retryMilliseconds = 1000;

export interface Listener {
  receive(message: ServerMessage): void;
  connectionChanged(open: boolean): void;
}

/** A WebSocket to the server that reopens itself while the document is shown. */
export class Connection {
  private socket: WebSocket | undefined;

  constructor(
    private readonly address: () => URL,
    private readonly listener: Listener,
  ) {
    this.open();
    // An open socket would keep the page out of the browser's back/forward cache.
    addEventListener('pagehide', () => {
      const socket = this.socket;
      this.socket = undefined;
      socket?.close();
    });
    addEventListener('pageshow', () => {
      this.open();
    });
  }

  send(message: ClientMessage): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
  }

  private open(): void {
    if (this.socket) return;
    const address = this.address();
    address.protocol = address.protocol.replace('http', 'ws');
    const socket = new WebSocket(address);
    this.socket = socket;
    socket.onopen = () => {
      this.listener.connectionChanged(true);
    };
    socket.onmessage = (event: MessageEvent<string>) => {
      this.listener.receive(JSON.parse(event.data) as ServerMessage);
    };
    socket.onclose = () => {
      if (this.socket !== socket) return;
      this.socket = undefined;
      this.listener.connectionChanged(false);
      setTimeout(() => {
        this.open();
      }, retryMilliseconds);
    };
  }
}
