const runOf = (characters: string): RegExp => new RegExp(`[${characters}\\x80-\\xff]*`, 'y');
const WORD = "\\w!#$%&'*+^`{|}~\\-";

/** RFC 5322's atom and RFC 2045's token. Both take 8-bit bytes, which real mail has. */
export const ATOM = runOf(`${WORD}/=?`);
export const DOTTED_ATOM = runOf(`${WORD}/=?.`);
export const TOKEN = runOf(`${WORD}.`);

/** Reads a structured header field (RFC 5322 3.2). Each piece also takes the blanks and comments after it. */
export class Scanner {
  at = 0;
  /** The text of the last comment that was passed. */
  comment = '';
  /** A comment, quoted string or domain literal ran to the end of the field. */
  isUnclosed = false;
  readonly text: string;

  constructor(text: string) {
    this.text = text;
    this.skipBlanks();
  }

  get next(): string | undefined {
    return this.text[this.at];
  }

  backTo(at: number): void {
    this.at = at;
    this.isUnclosed = false;
  }

  skipBlanks(): void {
    for (let next = this.next; next !== undefined && ' \t\r\n('.includes(next); next = this.next) {
      if (next !== '(') this.at++;
      else this.comment = this.enclosed(')') ?? this.comment;
    }
  }

  take(mark: string): boolean {
    if (this.next !== mark) return false;
    this.at++;
    this.skipBlanks();
    return true;
  }

  /** @param pattern sticky, and able to match nothing */
  run(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)![0];
    this.at += found.length;
    this.skipBlanks();
    return found;
  }

  quoted(): string | undefined {
    const text = this.enclosed('"');
    this.skipBlanks();
    return text;
  }

  /** What lies between the next character and its closing mark, without escapes. Only comments nest. */
  enclosed(close: string): string | undefined {
    const start = ++this.at;
    for (let depth = 1; this.at < this.text.length;) {
      const character = this.text[this.at++];
      if (character === '\\') this.at++;
      else if (character === '(' && close === ')') depth++;
      else if (character === close && --depth === 0)
        return this.text.slice(start, this.at - 1).replace(/\\(.)/gs, '$1');
    }
    this.at = this.text.length;
    this.isUnclosed = true;
    return undefined;
  }
}
