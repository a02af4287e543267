import { Option, type Command } from 'commander';
import { unwrap, type AnswerOf, type Client } from '../../client/client.ts';
import { CommandError } from '../api.ts';
import { onHub, type Output, type Session } from './command.ts';

/** A country's service is named by its ISO 3166 code. */
export const isCountry = (service: string): boolean => /^[a-z]{2}$/.test(service);

/** The path of a route that every country has. Mexico's gives it its types. */
export const pathIn = <P extends string>(country: string, path: P): `/mx${P}` => `/${country}${path}` as `/mx${P}`;

export interface CountrySession<Flags> extends Session<Flags> {
  readonly country: string;
  readonly profile: AnswerOf<'GET /mx/profile'>;
  /** The participant that the caller is there. */
  readonly own?: string;
}

async function findCountry(hub: Client, named?: string): Promise<{ country: string; own?: string }> {
  const [{ services }, { parties }] = await Promise.all([unwrap(hub.GET('/health')), unwrap(hub.GET('/session'))]);
  // The UK has no cases, and its records name no provider.
  if (named === 'uk' && services.includes(named))
    throw new CommandError('The UK has commands of its own. See portico uk --help.');
  const served = services.filter((service) => isCountry(service) && service !== 'uk');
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
