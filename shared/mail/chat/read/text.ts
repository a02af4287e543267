/** RFC 3676, 4.2 to 4.5. */
export function unflowed(text: string, deletesSpace: boolean): string {
  const lines: string[] = [];
  let open: string | undefined;
  for (const raw of text.split('\n')) {
    const marks = /^>*/.exec(raw)![0];
    const line = raw.slice(marks.length).replace(/^ /, '');
    const flows = line.endsWith(' ') && line !== '-- ';
    const words = flows && deletesSpace ? line.slice(0, -1) : line;
    if (open === marks && line !== '-- ') lines[lines.length - 1] += words;
    else lines.push(marks ? `${marks} ${words}` : words);
    open = flows ? marks : undefined;
  }
  return lines.join('\n');
}

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' }));

const withoutEntities = (text: string): string =>
  text.replace(/&(?:#(\d{1,7}|x[\da-f]{1,6})|([a-z]{2,4}));/gi, (whole, digits?: string, name?: string) => {
    const code = Number(`0${digits}`);
    return name ? (ENTITIES.get(name) ?? whole) : code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });

/** Its words, with `>` before those of a quotation. */
export function textOfHtml(html: string): string {
  const lines: string[] = [];
  let [line, quoted, hiddenBy] = ['', 0, ''];
  const endLine = (always = false): void => {
    if (always || line.trim() !== '') lines.push((quoted > 0 ? '> ' : '') + line.trim());
    line = '';
  };
  for (const piece of html.split(/(<[^<>]*>)/)) {
    const [, closes, tag] = /^<(\/?)([a-z!][a-z\d]*)/.exec(piece.slice(0, 20).toLowerCase()) ?? [];
    if (hiddenBy) hiddenBy = closes && tag === hiddenBy ? '' : hiddenBy;
    else if (tag === undefined) line += withoutEntities(piece.replace(/\s+/g, ' '));
    else if (/^(script|style|title)$/.test(tag)) hiddenBy = closes ? '' : tag;
    else if (/^(br|p|div|li|tr|h\d|blockquote)$/.test(tag)) endLine(tag === 'br');
    if (!hiddenBy && tag === 'blockquote') quoted = Math.max(0, quoted + (closes ? -1 : 1));
  }
  endLine();
  return lines.join('\n');
}

const TAIL = /^(-- |-{3,9} ?(Original Message|Mensaje original) ?-{3,9}|_{20,99})$/i;

/** "Text Messages": an ordinary reply's quotations and signature go out of view. */
export function withoutQuotes(whole: string): { text: string; folded?: string } {
  const lines = whole.split('\n');
  const tail = lines.findIndex((line) => TAIL.test(line));
  const isQuote = (at: number): boolean => lines[at]?.startsWith('>') === true;
  const introduces = (at: number): boolean =>
    /(wrote|escribió|schrieb.{0,99}|écrit ?):$/.test(lines[at]!.slice(-120)) && (isQuote(at + 1) || isQuote(at + 2));
  const goes = lines.map((_, at) => (tail >= 0 && at >= tail) || isQuote(at) || introduces(at));
  const [text, folded] = [false, true].map((side) =>
    lines
      .filter((_, at) => goes[at] === side)
      .join('\n')
      .trim(),
  );
  return text && folded ? { text, folded } : { text: whole };
}
