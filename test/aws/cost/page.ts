import { MEASURES, type Counts, type Measure, type Usage } from './counts.ts';
import { ceilings, costOfMillion, storageOfMillion, wholePort, type Assumptions, type Prices } from './model.ts';

/** How far a run's count may be from the page's: this share of it, and this much more. */
export const TOLERANCE = { share: 0.3, slack: 3 };

const table = (header: string[], rows: string[][]) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const figure = (value: number) => value.toLocaleString('en-US', { maximumFractionDigits: value < 100 ? 1 : 0 });
const about = (value: number, digits = 2) => value.toLocaleString('en-US', { maximumSignificantDigits: digits });
const dollars = (value: number) =>
  `$${value.toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 })}`;

export function costPage(counts: Counts, prices: Prices, assumed: Assumptions) {
  const port = wholePort(counts);
  const lines = costOfMillion(port, prices, assumed);
  const totalOf = (usage: Usage) => costOfMillion(usage, prices, assumed).reduce((sum, line) => sum + line.dollars, 0);
  const limits = ceilings(counts, assumed);
  const firstOf = (label: string, wanted: (limit: (typeof limits)[number]) => boolean) => {
    const { name, quota, portsADay } = limits.find(wanted);
    return [label, `${name} (${figure(quota)})`, about(portsADay)];
  };
  const labelOf = (name: string) => MEASURES[name] ?? 'Lambda GB-seconds';

  return `# Cost and quotas on AWS

A million ports cost about **$${about(totalOf(port))}** in requests, and ${dollars(storageOfMillion(port, prices))} for each month that their rows are kept.
Growth from Mexico's ${figure(assumed.portsADay)} ports a day meets these [quotas](#quotas):

${table(
  ['The first', 'Is', 'At, in ports a day'],
  [
    firstOf('Of all', () => true),
    firstOf('That AWS must be asked to raise', ({ raised }) => raised === 'On request'),
    firstOf('That cannot be raised', ({ raised }) => raised === 'No'),
  ],
)}

**Nothing here ran on AWS.** The requests were counted [on stand-ins](aws.md#testing-without-an-account), and the rest is
arithmetic. To use your own prices and assumptions, edit \`test/aws/cost/inputs.ts\`. This counts again and rewrites the page:

\`\`\`sh
npm run cost
\`\`\`

## What one port takes

A person ports one mobile number: 2001, 1001, 1202 and 1006 come in by SOAP, and nine messages go out to the two
carriers' gateways. "By day" is the mean of three such ports. "At night" is what one more port adds to the cut and the
report. "Fixed" is the rest of those jobs, and a day of the scheduled functions.

${table(
  ['Measure', 'By day', 'At night', 'Fixed, each day'],
  Object.entries(MEASURES).map(([name, label]: [Measure, string]) => [
    label,
    ...[counts.day, counts.night, counts.fixed].map(({ usage }) => figure(usage[name])),
  ]),
)}

- Units are worked out from each item's size: 4 KB a read and 1 KB a write. A transaction's items and checks count double.
- The ports run one at a time. Under load they share batches of wake-ups and the cut's checkpoints, but may conflict and retry.
- The hub is a sandbox. Reads of its clock are left out, and the PIN goes to its inbox.
- \`npm run test:aws\` fails if a count differs from this table by more than ${TOLERANCE.share * 100}% plus ${TOLERANCE.slack}.

## A million ports

${table(
  ['Item', 'Millions', 'Price of a million', 'Cost'],
  [
    ...lines.map(({ name, amount, price, dollars: cost }) => [
      labelOf(name),
      figure(amount),
      `$${price}`,
      dollars(cost),
    ]),
    ['**Total**', '', '', `**${dollars(totalOf(port))}**`],
  ],
)}

An invocation is assumed to last ${assumed.secondsAnInvocation * 1000} ms, with 1 GB on arm64. Rows cost $${prices.tableGbMonth} a GB each month, and $${prices.recoveryGbMonth} more for
point-in-time recovery. The fixed work costs ${dollars((totalOf(counts.fixed.usage) * 30) / 1e6)} a month.

The prices are US East (N. Virginia)'s on-demand list prices, with no free tier. A state transition's is from
[AWS's price list](https://aws.amazon.com/step-functions/pricing/), and the others are unconfirmed. Check them all for your
region before you budget.

Not counted:

- The PIN's text message. At a cent each, a million cost $10,000, far more than all the above.
- PINs that nobody uses, requests that are refused, and calls to gateways that fail or are slow.
- Look-ups, mailbox polling, documents, downloads and data transfer, which depend on the carriers.
- The full download, which reads the whole register after each day with a port.
- The device registry, whose requests have not been counted.
- The listeners' tasks, load balancer and public addresses, which are billed by the hour.
- Stored files, backups, logs, metrics, alarms, secrets, and Lambda's polling of empty queues.

## Quotas

A day's ports are assumed to come in ${assumed.businessHours} business hours, and the busiest minute to bring ${assumed.peak} times their mean. The
night's work is spread over the ${assumed.nightMinutes} minutes before the files are due. All ports are between the same two carriers, which is
the worst case for their keys. A key with \`SHARD\` stands for one of its eight [partitions](storage.md#rows).

${table(
  ['Quota', 'Default', 'A port takes', 'Met at, in ports a day', 'Can it be raised?'],
  limits.map(({ name, quota, perPort, portsADay, raised }) => [
    name,
    figure(quota),
    figure(perPort),
    about(portsADay),
    raised,
  ]),
)}

- An on-demand table takes twice its earlier peak at once, so steady growth lifts a new table's limit. A hub that takes
  over a country's traffic on its first day should set the table's warm throughput beforehand.
- DynamoDB may split a busy key's rows between partitions, which these figures do not count on.
- Open executions grow with how long carriers take. "A port takes" is the days that its executions are assumed to last.
- These are quotas, not speeds. The night's cut runs one step at a time, and its speed on AWS is unknown.
- Step Functions only mirrors the cases. When it throttles, messages are still answered and the sweep fires the timers.
- The queues are standard ones, so the rate limits of SQS's FIFO queues do not apply.
- PINs by Amazon SNS need the account's spending limit for text messages raised first. SMPP has no AWS quota.
- A new account may have lower quotas for Lambda and for state transitions than these defaults.

| Defaults of | Source |
| --- | --- |
| Step Functions | Developer Guide, "Service quotas". The rates are those outside N. Virginia, Oregon and Ireland, where they are higher |
| DynamoDB | Developer Guide, "On-demand capacity mode" and "Quotas"; the Knowledge Center on [throttling](https://www.repost.aws/knowledge-center/on-demand-table-throttling-dynamodb) |
| Lambda | Developer Guide, on function scaling |
`;
}
