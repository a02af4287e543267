/** A command breaks the grammar, and is answered with BAD. */
export class BadCommand extends Error {
  override readonly name = 'BadCommand';
}

/** A command as it came. Each line but the last has lost the `{n}` that announced the literal after it. */
export interface Request {
  /** A character for each byte. */
  readonly lines: readonly string[];
  readonly literals: readonly Buffer[];
}

const MAX_NUMBER = 2 ** 32 - 1;
const MAX_DEPTH = 100;

// RFC 3501, section 9. Bytes past ASCII are let into quoted strings, where real clients put them.
const ATOM = /[!#$&'+-[^-z|-~]+/y;
const ASTRING_ATOM = /[!#$&'+-[\]-z|-~]+/y;
const LIST_ATOM = /[!#-'*-[\]-z|-~]+/y;
const QUOTED = /"(?:[^\0\r"\\]|\\["\\])*"/y;
const DIGITS = /\d{1,10}(?!\d)/y;

/** Reads a command from left to right. Each method takes what it names, or throws. */
export class Tokens {
  readonly #request: Request;
  #line = 0;
  #at = 0;
  #depth = 0;

  constructor(request: Request) {
    this.#request = request;
  }

  get #text(): string {
    return this.#request.lines[this.#line]!;
  }

  get isAtLiteral(): boolean {
    return this.#at === this.#text.length && this.#line < this.#request.literals.length;
  }

  fail(wanted: string): never {
    const found = this.isAtLiteral
      ? 'a literal'
      : this.#at === this.#text.length
        ? 'the end'
        : `character ${this.#at + 1}`;
    throw new BadCommand(`Expected ${wanted} at ${found}.`);
  }

  sees(text: string): boolean {
    return this.#text.slice(this.#at, this.#at + text.length).toUpperCase() === text;
  }

  /** Takes this text, in any case, if it comes next. */
  skip(text: string): boolean {
    if (!this.sees(text)) return false;
    this.#at += text.length;
    return true;
  }

  expect(text: string): this {
    return this.skip(text) ? this : this.fail(text === ' ' ? 'a space' : text);
  }

  space(): this {
    return this.expect(' ');
  }

  /** @param pattern a sticky one */
  maybe(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.#text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  atom(): string {
    return this.maybe(ATOM) ?? this.fail('a word');
  }

  word(): string {
    return this.atom().toUpperCase();
  }

  number(least = 0): number {
    const value = Number(this.maybe(DIGITS));
    return value >= least && value <= MAX_NUMBER ? value : this.fail(`a number from ${least} to ${MAX_NUMBER}`);
  }

  literal(): Buffer {
    if (!this.isAtLiteral) this.fail('a literal');
    this.#at = 0;
    return this.#request.literals[this.#line++]!;
  }

  string(): string {
    if (this.isAtLiteral) return this.literal().toString('latin1');
    return (this.maybe(QUOTED) ?? this.fail('a string')).slice(1, -1).replace(/\\(.)/g, '$1');
  }

  astring(): string {
    return this.maybe(ASTRING_ATOM) ?? this.string();
  }

  pattern(): string {
    return this.maybe(LIST_ATOM) ?? this.string();
  }

  /** One or more, with a space between them. */
  several<T>(read: () => T): T[] {
    const items = [read()];
    while (this.skip(' ')) items.push(read());
    return items;
  }

  list<T>(read: () => T, mayBeEmpty = false): T[] {
    this.expect('(');
    if (mayBeEmpty && this.skip(')')) return [];
    const items = this.several(read);
    this.expect(')');
    return items;
  }

  nested<T>(read: () => T): T {
    if (++this.#depth > MAX_DEPTH) throw new BadCommand(`The command nests deeper than ${MAX_DEPTH} levels.`);
    const value = read();
    this.#depth--;
    return value;
  }

  /** Call it before the command has any effect. */
  end(): void {
    if (this.#at < this.#text.length || this.isAtLiteral) this.fail('the end of the command');
  }
}

/** An atom if it can be one, and else quoted. @param text in ASCII, with no control character */
export const astringOf = (text: string): string =>
  /^[!#$&'+-[^-z|-~]+$/.test(text) && text.toUpperCase() !== 'NIL' ? text : `"${text.replace(/["\\]/g, '\\$&')}"`;
