export interface SmsMessage {
  /** Digits, in the form that the service keeps. The centre's settings say what goes before them. */
  readonly to: string;
  /** `to` starts with its country code. */
  readonly international?: boolean;
  /** The same for every try of one message. */
  readonly reference: string;
  readonly text: string;
  /** Sends it to the application that listens on this port, out of the user's sight. */
  readonly port?: number;
}

export type SmsResult =
  | { readonly status: 'delivered' }
  /** The centre has it. `messageId` is given if a receipt may follow. */
  | { readonly status: 'accepted'; readonly messageId?: string }
  /** `refused` is final, and `deferred` may pass. A cause never quotes the message. */
  | { readonly status: 'refused' | 'deferred'; readonly cause: string };

/** The SMS port. */
export interface Sms {
  send(message: SmsMessage): Promise<SmsResult>;
}

/** Amazon SNS, under the credentials of the process. */
export type Sns = (text: SnsText) => Promise<SmsResult>;

export interface SnsText {
  /** E.164, with its `+`. */
  readonly to: string;
  readonly text: string;
  readonly region?: string;
  readonly senderId?: string;
}

/** A centre's last word on a message. */
export interface SmsReceipt {
  readonly messageId: string;
  /** `DELIVRD`, or another final state of SMPP 3.4, appendix B. */
  readonly state: string;
}

export const DELIVERED = 'DELIVRD';
