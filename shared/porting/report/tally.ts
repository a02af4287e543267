/** Figures that add up. A name with a colon is counted by what follows it, such as `missed:T1`. */
export type Figure =
  | `${'ports' | 'numbers'}${'Won' | 'Lost'}`
  | `${'reversals' | 'reversedNumbers'}${'Won' | 'Lost'}`
  | 'portsOnTime'
  | 'answers'
  | 'answerSeconds'
  | 'longestAnswerSeconds'
  | `${'rejected' | 'upheld' | 'refused' | 'missed' | 'from' | 'to'}:${string}`;

export type Figures = Partial<Record<Figure, number>>;

/** By carrier. `REVIEWER` stands in a carrier's place for the deadlines that are the hub's own. */
export type Tally = Record<string, Figures>;

export function addTo(tally: Tally, more: Tally): void {
  for (const [carrier, figures] of Object.entries(more)) {
    const sums = (tally[carrier] ??= {});
    for (const [name, value] of Object.entries(figures) as [Figure, number][]) {
      const before = sums[name] ?? 0;
      sums[name] = name === 'longestAnswerSeconds' ? Math.max(before, value) : before + value;
    }
  }
}
