/** Table 11 of each edition. */
export const PAIRS = {
  B: {
    '0010': ['0018', '0022'],
    '0011': ['0014', '0022'],
    '0016': ['0020', '0022'],
    '0023': ['0022', '0024'],
    '0026': ['0027'],
    '0028': ['0029'],
  },
  G: { '0010': ['0018', '0022'], '0016': ['0020', '0022'] },
};

export const listsOf = ({ edition }) => (edition === 5 ? ['B', 'G'] : ['B']);

export const reasonsOf = ({ kind, edition }) => [
  ...['0010', '0011', '0014', '0016', '0018', '0020', '0022'],
  ...(kind === 'cno' ? ['0023', '0024'] : []),
  ...(kind === 'cno' && edition !== 5 ? ['0026', '0027', '0028', '0029'] : []),
];

/** A value as a log repeats it. */
const echoOf = (value) => (/^\d{14}$/.test(value) ? `${value}0` : value.slice(0, 15).replaceAll(/[^\x20-\x7e]/g, '?'));

function imeiFault(value, name) {
  if (value.length < 14) return ['0009', `Field too short on field ${name}`];
  return /\D/.test(value) && ['0016', `Invalid ${name.replace(' ', '_')}`];
}

/** An upload's line, with the first fault that can be found without knowing what is stored. */
export function readRecord(line: string, sender) {
  const [
    id,
    from = '',
    to = '',
    list = '',
    action = '',
    reason = '',
    clarify = '',
    source = '',
    comments = '',
    ...rest
  ] = line.split('>');
  const oneOf = (allowed) => (value, name) => !allowed.includes(value) && ['0012', `Invalid ${name}`];
  const reasonFault = () =>
    !(reasonsOf(sender).includes(reason) && (action === 'R' || reason in PAIRS[list])) && ['0010', 'Invalid reason'];
  const fields = [
    { name: 'IMEI from', value: from, most: 15, judge: imeiFault },
    { name: 'IMEI to', value: to, most: 15, judge: imeiFault, optional: true },
    {
      name: sender.edition === 5 ? 'coloured list' : 'Device Status List',
      value: list,
      most: 1,
      judge: oneOf(listsOf(sender)),
    },
    { name: 'list action', value: action, most: 1, judge: oneOf(['I', 'R']) },
    { name: 'reason', value: reason, most: 4, judge: reasonFault },
    { name: 'clarify reason', value: clarify, most: 20, optional: true },
    { name: 'source of request', value: source, most: 25, optional: true },
    { name: 'comments', value: comments, most: 100, optional: true },
  ];
  const [first, last] = [from, to || from].map((value) => Number(value.slice(0, 14)));

  function firstFault() {
    if (!id) return ['0013', 'Field missing on field record identifier'];
    if (id !== '55') return ['0012', 'Invalid record identifier'];
    for (const { name, value, most, judge, optional } of fields) {
      if (!value && optional) continue;
      if (!value) return ['0013', `Field missing on field ${name}`];
      if (/[^\x20-\x7e]/.test(value)) return ['0011', `Invalid characters on field ${name}`];
      if (value.length > most) return ['0012', `Field too long on field ${name}`];
      const fault = judge?.(value, name);
      if (fault) return fault;
    }
    if (rest.some(Boolean)) return ['0012', 'Invalid comments'];
    if (last < first) return ['0009', 'Negative IMEI range defined'];
    if (last - first >= 500) return ['0012', 'Invalid IMEI to'];
  }

  const fault = firstFault();
  const imeis = Array.from({ length: fault ? 0 : last - first + 1 }, (_, at) => String(first + at).padStart(14, '0'));
  const inFull = (imei) => ([from, to].find((value) => value.slice(0, -1) === imei) ?? imei).padEnd(15, '0');
  const echo = `${echoOf(from)}>${echoOf(to || from)}`;
  return { fault, echo, imeis, inFull, said: { list, action, reason, clarify, source, comments } };
}
