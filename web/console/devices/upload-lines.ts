export interface Finding {
  readonly code: string;
  readonly message: string;
  /** The record was applied all the same. */
  readonly isNotice: boolean;
}

export interface Line {
  readonly number: number;
  readonly text: string;
  readonly findings: readonly Finding[];
}

/** As the hub reads an upload, so that its lines have the log's numbers. */
function textOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const encoding =
    first === 0xff && second === 0xfe ? 'utf-16le' : first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes);
  return text.includes('\n') ? text : text.replaceAll('\r', '\n');
}

/** A log's records 60 and 70, by the line that each names. */
function findingsIn(log: string): Map<number, Finding[]> {
  const found = new Map<number, Finding[]>();
  for (const [, type, code, message, line] of log.matchAll(/^([67]0)>(\d{4})>[^>\n]*>[^>\n]*>(.*), line (\d+)$/gm))
    found.set(Number(line), [
      ...(found.get(Number(line)) ?? []),
      { code: code!, message: message!, isNotice: type === '70' },
    ]);
  return found;
}

// More than any lawful record has.
const LONGEST_LINE = 400;

export function linesOf(file: Uint8Array, log: string): Line[] {
  const findings = findingsIn(log);
  return textOf(file)
    .replace(/\n$/, '')
    .split('\n')
    .map((whole, index) => {
      const text = whole.length > LONGEST_LINE ? `${whole.slice(0, LONGEST_LINE)}…` : whole.replace(/\r$/, '');
      return { number: index + 1, text, findings: findings.get(index + 1) ?? [] };
    });
}

/** The log is named after its upload. */
export const stemOf = (log: string): string | undefined => /^10>([\w-]+)\.LOG>/.exec(log)?.[1];
