import { compareText } from '../../../platform/compare-text.ts';
import { grouped } from '../../../platform/grouped.ts';
import { firstWhere } from '../../../platform/first-where.ts';
import { targetOf, type Letter } from '../letter.ts';

export const byDate = (a: Letter, b: Letter): number =>
  a.date - b.date || compareText(a.id, b.id) || compareText(a.from, b.from);

/** One of each. Where copies differ, the same one wins whichever came first. */
export function distinct(letters: readonly Letter[]): Letter[] {
  const first = (a: Letter, b: Letter): Letter =>
    (Number(b.isChat) - Number(a.isChat) || byDate(a, b) || compareText(JSON.stringify(a), JSON.stringify(b))) <= 0
      ? a
      : b;
  return [...grouped(letters, ({ key }) => key).values()].map((copies) => copies.reduce(first));
}

/** Each after those that it refers to, whatever their clocks said, and otherwise by Date and then Message-ID. */
export function ordered(letters: readonly Letter[]): Letter[] {
  const sorted = letters.toSorted(byDate);
  const places = new Map<string | undefined, number>();
  // Of two with one Message-ID, a reference means the chat mail.
  for (const wanted of [true, false])
    sorted.forEach(({ id, isChat }, at) => isChat !== wanted || places.has(id) || places.set(id, at));
  const followers = sorted.map((): number[] => []);
  const awaited = sorted.map((letter, at) => {
    const before = [letter.root, letter.parent, targetOf(letter)].map((id) => places.get(id) ?? at);
    return [...new Set(before)].filter((place) => place !== at && followers[place]!.push(at)).length;
  });

  const result: Letter[] = [];
  // The earliest is last.
  const ready = [...sorted.keys()].filter((at) => awaited[at] === 0).reverse();
  for (let stuck = 0; result.length < sorted.length;) {
    if (ready.length === 0) {
      // References that go round in a circle.
      while (awaited[stuck]! <= 0) stuck++;
      awaited[stuck] = 0;
      ready.push(stuck);
    }
    const next = ready.pop()!;
    result.push(sorted[next]!);
    for (const follower of followers[next]!) {
      if (--awaited[follower]! !== 0) continue;
      const place = firstWhere(ready.length, (at) => ready[at]! < follower);
      ready.splice(place, 0, follower);
    }
  }
  return result;
}
