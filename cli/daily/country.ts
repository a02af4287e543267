import { Option, type Command } from 'commander';
import { unwrap, type AnswerOf, type Client } from '../../client/client.ts';
import { CommandError } from '../api.ts';
import { onHub, pathIn, type Output, type Session } from './command.ts';
import { isService, SERVICES } from './services.ts';

export interface CountrySession<Flags> extends Session<Flags> {
  readonly country: string;
  readonly profile: AnswerOf<'GET /mx/profile'>;
  /** The participant that the caller is there. */
  readonly own?: string;
}

async function findCountry(hub: Client, named?: string): Promise<{ country: string; own?: string }> {
  const [{ services }, { parties }] = await Promise.all([unwrap(hub.GET('/health')), unwrap(hub.GET('/session'))]);
  if (named && isService(named) && services.includes(named) && !SERVICES[named].hasCases)
    throw new CommandError(`${SERVICES[named].title} has commands of its own. See portico ${named} --help.`);
  const served = services.filter((service) => isService(service) && SERVICES[service].hasCases);
  const country = named ?? served.find((service) => service in parties) ?? served[0];
  if (country === undefined) throw new CommandError('This hub serves no country.');
  if (!served.includes(country))
    throw new CommandError(`This hub has no country ${country.slice(0, 20)}. It has: ${served.join(', ') || 'none'}.`);
  return { country, own: parties[country] };
}

/** As `onHub`, with `--country`. */
export function inCountry<Flags, Args extends unknown[]>(
  command: Command,
  run: (session: CountrySession<Flags>, ...args: Args) => Promise<Output>,
): void {
  const option = new Option('--country <CODE>', "such as pt (default: your own, or else the hub's first)");
  onHub<{ country?: string }, Args>(command.addOption(option.env('PORTICO_COUNTRY')), async (session, ...args) => {
    const { country: named, ...flags } = session.flags;
    const { country, own } = await findCountry(session.hub, named);
    const profile = await unwrap(session.hub.GET(pathIn(country, '/profile')));
    return run({ ...session, flags: flags as Flags, country, own, profile }, ...args);
  });
}
