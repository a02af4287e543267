/** Where it stands in the text, in UTF-16 units. */
interface Mention {
  readonly name: string;
  readonly address: string;
  readonly start: number;
  readonly end: number;
}

const MENTION =
  /(?<![^\s(,])(?:"([^"\n]{1,100})"|([^\s":(,]{1,100})):([\w.+='-]{1,64}@[a-z\d-]{1,63}(?:\.[a-z\d-]{1,63}){0,10})/gi;
const SCHEME = /^(mailto|sips?|xmpp)$/i;
const MAX_MENTIONS = 100;

/** "Mentions": `Gabe:gabe@example.com`, or with the name in quotes. */
export const mentionsIn = (text: string): Mention[] =>
  [...text.matchAll(MENTION)]
    .filter(([, , bare = '']) => !SCHEME.test(bare))
    .slice(0, MAX_MENTIONS)
    .map(({ 0: whole, 1: quoted, 2: bare, 3: address, index }) => ({
      name: quoted ?? bare!,
      address: address!.toLowerCase(),
      start: index,
      end: index + whole.length,
    }));
