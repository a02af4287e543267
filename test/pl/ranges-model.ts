// The rights to a few numbers, kept number by number. It follows the specification and docs/poland-ranges.md, and knows no ranges.

export const FIRST = 601_000_000;
export const NUMBERS = Array.from({ length: 48 }, (_, at) => FIRST + at);

const numbersOf = (row) => NUMBERS.filter((number) => number >= row['number-from'] && number <= row['number-to']);

const hostsOf = (row) => `${row['services-operator']} ${row['network-operator']}`;
const termsOf = (row) => `${row['number-type']} ${row['using-operator']} ${hostsOf(row)}`;

export class RangeModel {
  /** By number: its holder and its type. */
  plan = new Map<number, readonly [string, string]>();
  pending = [];
  /** In the order of agreement, each with the day from which it counts. */
  #agreed = [];

  agree(request, today: string) {
    this.close(request);
    this.#agreed.push({ request, day: [today, request['effective-date']].sort()[1] });
  }

  close(request) {
    this.pending = this.pending.filter((one) => one.request !== request);
  }

  /** The X01 that gives a number's holder a layer on a day. */
  #given(number: number, layer: string, day: string) {
    const [holder, type] = this.plan.get(number) ?? [];
    let given;
    for (const { request } of this.#agreed.filter((one) => one.day <= day)) {
      if (request['providing-operator'] !== holder || request['allocation-type'] !== layer) continue;
      for (const item of request.item)
        if (numbersOf(item).includes(number)) given = item['operation-type'] === 'INS' ? request : undefined;
    }
    return given?.['number-type'] === type ? given : undefined;
  }

  /** Such as `601000007 U 7 00012 00011 00011`, in order. */
  rightsOn(day: string) {
    return NUMBERS.flatMap((number) => {
      const [holder, type] = this.plan.get(number) ?? [];
      const above = ['I', 'U'].flatMap((layer) => {
        const given = this.#given(number, layer, day);
        return given ? `${number} ${layer} ${termsOf(given)}` : [];
      });
      return holder ? [`${number} D ${type} ${holder} ${holder} ${holder}`, ...above] : [];
    });
  }

  holdingVerdict(request) {
    const blocks = request.item.flatMap(numbersOf).map((number) => this.plan.get(number) ?? []);
    if (blocks.some(([holder]) => holder !== request['providing-operator'])) return '110';
    return blocks.some(([, type]) => type !== request['number-type']) ? '117' : 'accepted';
  }

  verdict(request) {
    if (this.holdingVerdict(request) !== 'accepted') return this.holdingVerdict(request);
    const { 'effective-date': day, 'allocation-type': layer, 'providing-operator': provider } = request;
    const wanted = request.item.flatMap(numbersOf);
    const others = [...this.pending, ...this.#agreed.filter((one) => one.day > day)].map((one) => one.request);
    const taken = others
      .filter((one) => one['providing-operator'] === provider)
      .flatMap(({ item }) => item.flatMap(numbersOf));
    if (wanted.some((number) => taken.includes(number))) return '111';

    const chains = new Map(wanted.map((n) => [n, { I: this.#given(n, 'I', day), U: this.#given(n, 'U', day) }]));
    for (const item of request.item) {
      const met = numbersOf(item).map((number) => chains.get(number) as Record<string, object>);
      const isIns = item['operation-type'] === 'INS';
      const faults = isIns
        ? [
            ['123', ({ I, U }) => I && U],
            ['124', (chain) => chain[layer]],
            ['112', ({ U }) => U],
            ['126', () => layer === 'I' && request['using-operator'] !== provider],
            ['127', ({ I }) => I && hostsOf(I) !== hostsOf(request)],
          ]
        : [
            ['113', (chain) => !chain[layer] || termsOf(chain[layer]) !== termsOf(request)],
            ['125', ({ U }) => layer === 'I' && U],
          ];
      const fault = faults.find(([, applies]) => met.some(applies as never));
      if (fault) return fault[0];
      for (const chain of met) chain[layer] = isIns ? request : undefined;
    }
    return 'accepted';
  }
}

/** An operator's copy of the table, which knows only X15. It keeps whole rows, and fails on an X15 that does not fit them. */
export class TableCopy {
  readonly #rows = new Map<string, object>();

  get rows() {
    return [...this.#rows.keys()].sort().map((key) => this.#rows.get(key));
  }

  apply({ 'operation-type': operation, ...row }: Record<string, unknown>) {
    const key = `${row['number-from']} ${row['allocation-type']}`;
    const old = this.#rows.get(key);
    const overlaps = (other) =>
      other['allocation-type'] === row['allocation-type'] && numbersOf(other).some((n) => numbersOf(row).includes(n));
    const fits = {
      INS: !this.rows.some(overlaps),
      DEL: JSON.stringify(old) === JSON.stringify(row),
      XHG: old?.['number-to'] === row['number-to'] && termsOf(old) !== termsOf(row),
    };
    if (!fits[operation as string])
      throw new Error(`${operation} ${JSON.stringify(row)} does not fit ${JSON.stringify(old)}.`);
    if (operation === 'DEL') this.#rows.delete(key);
    else this.#rows.set(key, row);
  }
}

export const byNumber = (rows) =>
  rows.flatMap((row) => numbersOf(row).map((number) => `${number} ${row['allocation-type']} ${termsOf(row)}`)).sort();
