import { Argument, InvalidArgumentError, type Command } from 'commander';
import { unwrap } from '../../client/client.ts';
import { nowOn, onHub, type Output, type Session } from './command.ts';
import { relative, table } from './print.ts';

interface Range {
  readonly from: string;
  readonly to: string;
}

async function queue({ hub }: Session<object>): Promise<Output> {
  const [json, now] = await Promise.all([unwrap(hub.GET('/mx/reviews')), nowOn(hub)]);
  const text = table(
    json.reviews,
    {
      portid: (one) => one.portId,
      state: (one) => one.state,
      deadline: (one) => one.deadline,
      due: (one) => relative(one.deadline, now),
    },
    'Nothing awaits a reviewer.',
  );
  return { json, text };
}

async function judge(
  { hub, flags }: Session<{ except?: Range[]; comments?: string }>,
  PortID: string,
  verdict: string,
): Promise<Output> {
  const uphold = verdict === 'uphold';
  const body = {
    uphold,
    ranges: flags.except?.map((range) => ({ ...range, uphold: !uphold })),
    comments: flags.comments,
  };
  const json = await unwrap(hub.POST('/mx/reviews/{PortID}', { params: { path: { PortID } }, body }));
  return { json, text: `${json.portId} is now ${json.state}.` };
}

function ranges(text: string, before: Range[] = []): Range[] {
  const given = text.split(',').map((part) => {
    const [, from, to = from] = /^(\d{10})(?:-(\d{10}))?$/.exec(part.trim()) ?? [];
    if (!from || !to) throw new InvalidArgumentError('It must be such as 5550000001,5550000010-5550000019.');
    return { from, to };
  });
  return [...before, ...given];
}

export function addReviews(cases: Command): void {
  onHub(cases.command('reviews').description('List the cases that await a verdict, the most urgent first.'), queue);
  onHub(
    cases
      .command('verdict')
      .description("Judge a donor's rejection, or its request for reversal.")
      .argument('<PORTID>')
      .addArgument(new Argument('<VERDICT>', 'to uphold is to side with the donor').choices(['uphold', 'overturn']))
      .option('--except <RANGES>', 'numbers of a partial rejection that get the other verdict, with commas', ranges)
      .option('--comments <TEXT>', 'goes to both parties'),
    judge,
  );
}
