type Attributes = Partial<Record<string, string>>;

export interface WebForm {
  readonly action: string;
  /** The values that the page has filled in itself. */
  readonly hidden: [string, string][];
  /** What the user is asked for. */
  readonly question?: (typeof QUESTIONS)[number];
}

const QUESTIONS = ['msisdn', 'otp', 'consent'] as const;
const ENTITIES: Attributes = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", '#39': "'" };

const decode = (text: string): string => text.replace(/&(#?\w+);/g, (all, name: string) => ENTITIES[name] ?? all);

const attributesOf = (tag: string): Attributes =>
  Object.fromEntries(
    [...tag.matchAll(/\s([\w-]+)="([^"]*)"/g)].map(([, name = '', value = '']) => [name, decode(value)]),
  );

const tagsIn = (html: string, names: string): Attributes[] =>
  [...html.matchAll(new RegExp(`<(?:${names})\\b[^<>]*>`, 'gi'))].map(([tag]) => attributesOf(tag));

/** Reads a sign-in page that has one form, as Portico's have. This is no browser. */
export function readWebForm(html: string): WebForm {
  const fields = tagsIn(html, 'input|button');
  const isHidden = ({ type }: Attributes): boolean => type === 'hidden';
  return {
    action: tagsIn(html, 'form')[0]?.action ?? '',
    hidden: fields.filter(isHidden).map(({ name = '', value = '' }) => [name, value]),
    question: QUESTIONS.find((question) => fields.some((field) => field.name === question && !isHidden(field))),
  };
}
