import type { Instant } from '../../platform/time/instant.ts';
import type { Shorthand } from '../register.ts';
import type { PortType } from './wire/fields.ts';

export interface Server {
  readonly ida: string;
  readonly cr: string;
  /** Whether its calls go to another network than the assignee's. */
  readonly ported: boolean;
}

/** What the register keeps of each move of a number: who serves it afterwards, and what a full download lists. */
export interface Move extends Server {
  readonly portId: string;
  readonly portType: PortType;
  readonly mpp: boolean;
  /** Who served it before. An addition and a deletion have nobody. */
  readonly dida?: string;
  readonly dcr?: string;
  /** Back with the very provider that the plan names, so from here on the plan says who serves it. */
  readonly withAssignee?: boolean;
  /** For a move that another hub made, the instant that it took effect. */
  readonly imported?: Instant;
}

const NO_CODE = '---';
const [PORTED, MPP, WITH_ASSIGNEE] = [1, 2, 4];

const codeAt = (text: string, at: number): string | undefined =>
  text[at] === NO_CODE[0] ? undefined : text.slice(at, at + NO_CODE.length);

/** An imported move: four codes, the port type, a digit of flags, and the PortID. Part of the stored format. */
export const importedMoves: Shorthand<Move> = {
  write({ ida, cr, dida = NO_CODE, dcr = NO_CODE, portType, ported, mpp, withAssignee, portId }) {
    const flags = (ported ? PORTED : 0) + (mpp ? MPP : 0) + (withAssignee ? WITH_ASSIGNEE : 0);
    return ida + cr + dida + dcr + portType + flags + portId;
  },
  read(text, since) {
    const flags = Number(text[13]);
    return {
      ida: text.slice(0, 3),
      cr: text.slice(3, 6),
      ported: (flags & PORTED) !== 0,
      portId: text.slice(14),
      portType: text[12] as PortType,
      mpp: (flags & MPP) !== 0,
      dida: codeAt(text, 6),
      dcr: codeAt(text, 9),
      withAssignee: (flags & WITH_ASSIGNEE) !== 0 || undefined,
      imported: since,
    };
  },
};
