import * as z from 'zod';

// With its CRLF, a line has 1,000 bytes at most (table 4.3.2).
const MAX_WIDTH = 998;
const MAX_DEPTH = 5;
const MAX_ITEMS = 2000;

// Programs differ in how they compose a kana with its voicing mark. A dot or a bracket would blur a refusal's path.
const name = z
  .string()
  .normalize('NFC')
  .regex(
    /^(?!__proto__$)[^\p{C}.[\]]{1,64}$/u,
    'must be 1 to 64 characters, with no control character, dot or bracket',
  );

/** A field has a type and a width, and a group has items. */
export interface Item {
  name: string;
  type?: 'n' | 'an' | 'sn' | 'j';
  width?: number;
  repeat?: number;
  items?: Item[];
}

const itemFields = {
  name,
  type: z.enum(['n', 'an', 'sn', 'j']).optional(),
  width: z
    .int()
    .min(1)
    .max(MAX_WIDTH)
    .optional()
    .meta({ description: 'In bytes of EUC-JP: a Japanese character takes two' }),
  repeat: z.int().min(1).max(9999).optional().meta({ description: 'Makes its value a list of up to so many' }),
};

/** Written out to its depth, since OpenAPI's readers stumble over a schema that holds itself. */
function itemsAt(depth: number): z.ZodType<Item[], Item[]> {
  const item: z.ZodType<Item, Item> = z.strictObject(
    depth < MAX_DEPTH ? { ...itemFields, items: itemsAt(depth + 1).optional() } : itemFields,
  );
  return z.array(item).superRefine((items, context) => {
    const names = new Set<string>();
    for (const [at, { name, type, width, items: inner }] of items.entries()) {
      const fault = (message: string): void => context.addIssue({ code: 'custom', path: [at], message });
      if (inner ? (type ?? width) !== undefined : !type || !width) fault('must have a type and a width, or else items');
      if (inner?.length === 0) fault('must have at least one item');
      if (names.has(name)) fault(`has the name ${name} a second time`);
      names.add(name);
    }
  });
}

const countOf = (items: readonly Item[]): number => items.reduce((sum, item) => sum + 1 + countOf(item.items ?? []), 0);

export const layoutSchema = z.strictObject({
  title: z.string().max(200).optional(),
  items: itemsAt(1).refine((items) => countOf(items) <= MAX_ITEMS, `must be at most ${MAX_ITEMS} in all`),
  ending: z.enum(['repeating', 'optional', 'common']).optional().meta({
    description:
      'For a result whose last item repeats. `repeating`, the default, sends one blank repetition if none is used, `optional` sends none, and `common` sends them all',
  }),
});
export type Layout = z.output<typeof layoutSchema>;

/** A field's is text, a group's is an object, and a repeated item's is a list of those. A blank one is left out. */
export type Value = string | Values | readonly Value[];
export interface Values {
  readonly [name: string]: Value;
}
