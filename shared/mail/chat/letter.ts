import type { Instant } from '../../platform/time/instant.ts';

// Sections are those of the COI Client Specification v1.0, which gives them titles and no numbers.

export const MAX_MEMBERS = 100;
export const MAX_FILES = 50;
export const MAX_OPTIONS = 30;
export const MAX_LABEL = 200;
export const MAX_DESCRIPTION = 1000;

/** A file that a message carries. Its bytes stay in the mail. */
export interface Enclosure {
  /** Its place among all that the reader finds in the mail, pictures in JSON and vCards included. */
  readonly index: number;
  readonly name: string;
  readonly type: string;
  readonly size: number;
}

export interface Profile {
  readonly name?: string;
  readonly status?: string;
  readonly organisation?: string;
  readonly phone?: string;
  readonly photo?: Enclosure;
}

export interface GroupInfo {
  readonly name: string;
  readonly description: string;
  readonly avatar?: Enclosure;
  /** Addresses, or in a stored group their hashes. Undefined leaves them as they were. */
  readonly members?: readonly string[];
}

export interface PollInfo {
  readonly title: string;
  readonly options: readonly string[];
  readonly showsInterim: boolean;
  readonly closed: boolean;
  readonly picture?: Enclosure;
}

/** What a stored contact says beyond its profile. */
export interface StoredContact {
  /** The first is the one that it is known by. */
  readonly addresses: readonly string[];
  /** From its COI-Token headers, which name the contact even when all else is encrypted. */
  readonly hashes: readonly string[];
  readonly isMe: boolean;
  readonly blocked: boolean;
  readonly visible: boolean;
  readonly groups: readonly string[];
  readonly notify: 'message' | 'mention' | 'never';
  /** In one's own: the consent to send read receipts. */
  readonly receipts: boolean;
}

/** What a message does, if it is more than something said. `target` is a Message-ID. */
export type Act =
  | { readonly kind: 'edit' | 'delete' | 'receipt' | 'bounce'; readonly target: string }
  | { readonly kind: 'vote'; readonly target: string; readonly choices: readonly number[] }
  | { readonly kind: 'close'; readonly target: string; readonly winner?: number; readonly staysPinned: boolean }
  | { readonly kind: 'groupleft' | 'grouprequested' | 'contactrequest' };

/** All that chat needs of one mail. It depends on that mail alone, and is plain JSON, so it can be kept. */
export interface Letter {
  /** Names it in the API. It stands for the Message-ID and the sender, so nobody can take the place of another's. */
  readonly key: string;
  /** The Message-ID, without its brackets. */
  readonly id: string;
  /** Addresses are in lower case. */
  readonly from: string;
  readonly name?: string;
  readonly to: readonly string[];
  readonly date: Instant;
  readonly subject: string;
  /** It came from a chat program, and not from an ordinary one. */
  readonly isChat: boolean;
  /** The first and the latest message before it. */
  readonly root?: string;
  readonly parent?: string;
  readonly replyTo?: string;
  readonly groupId?: string;
  readonly text: string;
  /** The quotation and signature of an ordinary reply. */
  readonly folded?: string;
  /** Its text was cut for keeping, or what was folded is left out. */
  readonly abridged?: true;
  readonly files: readonly Enclosure[];
  readonly wantsReceipt: boolean;
  readonly hasDkim: boolean;
  readonly pin?: { readonly until?: Instant };
  readonly act?: Act;
  readonly poll?: PollInfo;
  /** The sender's, or in a stored contact that contact's. */
  readonly profile?: Profile;
  /** Without a vCard, a profile only changes the status. */
  readonly hasCard?: true;
  readonly group?: GroupInfo;
  readonly storedContact?: StoredContact;
  readonly storedGroup?: GroupInfo;
}

export const targetOf = ({ act }: Letter): string | undefined => (act && 'target' in act ? act.target : undefined);

export const hasContent = ({ text, files, poll }: Letter): boolean =>
  text !== '' || files.length > 0 || poll !== undefined;

const KEPT_TEXT = 4000;

/** Small enough that a long history fits in memory. */
export const abridge = (letter: Letter): Letter =>
  letter.text.length <= KEPT_TEXT && letter.folded === undefined
    ? letter
    : {
        ...letter,
        text: letter.text.slice(0, KEPT_TEXT).replace(/[\ud800-\udbff]$/, ''),
        folded: undefined,
        abridged: true,
      };
