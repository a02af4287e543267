import { Argument, type Command } from 'commander';
import { unwrap } from '../../client/client.ts';
import { EXCHANGE_KINDS, type ExchangeKind } from '../../shared/mail/edi/exchanges.ts';
import { onHub, wholeNumber, type Output, type Session } from '../daily/command.ts';
import { facts, paragraphs, table } from '../daily/print.ts';

async function show({ hub }: Session<object>, kind: ExchangeKind, id: string): Promise<Output> {
  const json = await unwrap(hub.GET('/mail/exchanges/{kind}/{id}', { params: { path: { kind, id } } }));
  const { party, title, state, reason, steps } = json;
  const journal = table(steps, {
    at: (one) => one.at,
    actor: (one) => one.actor,
    event: (one) => one.event,
    outcome: (one) => one.outcome,
  });
  return { json, text: paragraphs(facts({ party, title, state, reason, ...json.facts }), journal) };
}

async function list(
  session: Session<{ party?: string; state?: string; limit: number }>,
  kind: ExchangeKind,
  id?: string,
): Promise<Output> {
  if (id !== undefined) return show(session, kind, id);
  const json = await unwrap(
    session.hub.GET('/mail/exchanges/{kind}', { params: { path: { kind }, query: session.flags } }),
  );
  const text = table(json.exchanges, {
    id: (one) => one.id,
    at: (one) => one.at,
    party: (one) => one.party,
    what: (one) => one.title,
    state: (one) => one.state,
    reason: (one) => one.reason,
  });
  return { json, text };
}

export function addExchanges(mail: Command): void {
  onHub(
    mail
      .command('exchanges')
      .description('List the newest EDI exchanges, each with its reason, or show one with its journal.')
      .addArgument(new Argument('<KIND>').choices(EXCHANGE_KINDS))
      .argument('[ID]')
      .option('--party <PARTY>', "a user's ID, a gateway's name or a sender's number")
      .option('--state <STATE>', 'such as discarded')
      .option('--limit <N>', 'how many', wholeNumber, 50),
    list,
  );
}
