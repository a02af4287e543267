export interface FileLine {
  readonly name: string;
  /** Of the decoded file. */
  readonly size: number;
  /** `JJJJMMTT:HHMM`, in German time. */
  readonly createdAt?: string;
}

const LINE = /^([\w.-]{1,64})(?:, ?(\d{1,12}), ?(\d{8}:\d{4})| (\d{1,12}))$/;

/** @param digits as the routing record has a time */
export const lineTime = (digits: string): string => `${digits.slice(0, 8)}:${digits.slice(8, 12)}`;

export const writeFileLine = ({ name, size, createdAt }: FileLine): string =>
  createdAt === undefined ? `${name} ${size}` : `${name},${size},${createdAt}`;

/** Section 3.2.2 gives both forms. They come before the mark that ends a receipt's head, and are two at most. */
export const readFileLines = (text: string): FileLine[] =>
  text
    .split('-----', 1)[0]!
    .split('\n')
    .flatMap((line) => {
      const [, name, size, createdAt, bare] = LINE.exec(line.trim()) ?? [];
      return name === undefined ? [] : { name, size: Number(size ?? bare), createdAt };
    })
    .slice(0, 2);
