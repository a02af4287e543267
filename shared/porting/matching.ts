/** The latest report of each of two sides, since the last pair was judged. A case keeps it in its data. */
export type Round<Side extends string, Report> = Readonly<Partial<Record<Side, Report>>>;

export type Matching<Side extends string, Report> =
  | { readonly outcome: 'waiting'; readonly for: Side; readonly round: Round<Side, Report> }
  | { readonly outcome: 'matched'; readonly reports: Readonly<Record<Side, Report>> }
  | { readonly outcome: 'unmatched'; readonly differing: readonly (keyof Report)[] };

export interface Matcher<Side extends string, Report> {
  readonly sides: readonly [Side, Side];
  /** What both must say alike. Each is a string, a number or a boolean. */
  readonly compared: readonly (keyof Report)[];
}

/** A side's newer report replaces its older. Any outcome but `waiting` ends the round, so the next starts empty. */
export function withReport<Side extends string, Report>(
  { sides, compared }: Matcher<Side, Report>,
  before: Round<Side, Report>,
  side: Side,
  report: Report,
): Matching<Side, Report> {
  const round = { ...before, [side]: report };
  const other = sides[0] === side ? sides[1] : sides[0];
  const counterpart = before[other];
  if (counterpart === undefined) return { outcome: 'waiting', for: other, round };
  const differing = compared.filter((field) => report[field] !== (counterpart as Report)[field]);
  return differing.length > 0 ? { outcome: 'unmatched', differing } : { outcome: 'matched', reports: round };
}
