import { latin1 } from '../line-ends.ts';

interface Rules {
  /** The lines that its writer puts a `>` before. */
  readonly escapes?: RegExp;
  /** Only a reader of mboxrd can tell an escape from a `>` that the sender wrote. */
  readonly isReversible?: boolean;
  readonly hasLength?: boolean;
}

const PLAIN = /(^|\n)(From )/g;

export const DIALECTS: Readonly<Record<'mboxrd' | 'default' | 'mboxo' | 'mboxcl' | 'mboxcl2', Rules>> = {
  mboxrd: { escapes: /(^|\n)(>*From )/g, isReversible: true },
  default: {},
  mboxo: { escapes: PLAIN },
  mboxcl: { escapes: PLAIN, hasLength: true },
  mboxcl2: { hasLength: true },
};
export type Dialect = keyof typeof DIALECTS;

export function escaped(bytes: Buffer, dialect: Dialect): Buffer {
  const { escapes } = DIALECTS[dialect];
  return escapes && bytes.includes('From ') ? latin1(bytes.toString('latin1').replace(escapes, '$1>$2')) : bytes;
}

export const unescaped = (bytes: Buffer, dialect: Dialect): Buffer =>
  DIALECTS[dialect].isReversible && bytes.includes('>From ')
    ? latin1(bytes.toString('latin1').replace(/(^|\n)>(>*From )/g, '$1$2'))
    : bytes;
