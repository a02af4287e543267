import type { FrameEnd } from './frames.ts';

/** A message that waits in a party's mailbox, as it goes on the wire. */
export interface WaitingFrame {
  readonly id: string;
  readonly bytes: Buffer;
}

/** A service's messages as frames that go both ways, back to back, on a lasting connection. */
export interface Link {
  readonly frameEnd: FrameEnd;
  readonly maxFrameBytes: number;
  /** Resolves once the verdict is durable, with the parties that it gave mail. A bad frame gets its refusal by mail. */
  take(party: string, frame: Buffer): Promise<readonly string[]>;
  /** In the order of the mailbox. */
  waiting(party: string, limit: number): Promise<WaitingFrame[]>;
  acknowledge(party: string, ids: readonly string[]): Promise<void>;
}

/** Which of a party's connections gets its mail. */
export const linkArea = (service: string): string => `${service}.link`;
