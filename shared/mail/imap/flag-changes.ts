import { DELETED, flagOf, flagsOf, hasFlag, PROTECTED, withFlags, withoutFlags, type Flags } from '../flags.ts';
import { FIXED_FLAGS, type Profile } from './profiles.ts';
import { BadCommand, type Tokens } from './tokens.ts';

export interface FlagChange {
  /** None replaces them. */
  readonly sign: '+' | '-' | '';
  readonly flags: readonly string[];
}

/** In parentheses, or as STORE also allows, without. */
export function readFlags(tokens: Tokens, profile: Profile): string[] {
  const read = (): string[] => {
    const text = (tokens.skip('\\') ? '\\' : '') + tokens.atom();
    // A client that copies mail between servers sends back all that FETCH gave it.
    if (profile.name === 'standard' && text.toLowerCase() === '\\recent') return [];
    const flag = flagOf(text);
    if (flag === undefined || (profile.name === 'docomo' && !FIXED_FLAGS.includes(flag)))
      throw new BadCommand(`No message can be given the flag ${text}.`);
    return [flag];
  };
  return (tokens.sees('(') ? tokens.list(read, true) : tokens.several(read)).flat();
}

/** What the client means. */
export const asked = (held: Flags, { sign, flags }: FlagChange): Flags =>
  sign === '' ? flagsOf(flags) : sign === '+' ? withFlags(held, flags) : withoutFlags(held, flags);

/** What it gets (docomo 3.3.20.4): protected mail takes \Deleted only when all its flags are replaced. */
export function granted(held: Flags, change: FlagChange, mayProtect: boolean): Flags {
  const isProtected = hasFlag(held, PROTECTED);
  const barred = change.sign === '-' ? undefined : isProtected ? change.sign && DELETED : !mayProtect && PROTECTED;
  return asked(held, { ...change, flags: change.flags.filter((flag) => flag !== barred) });
}
