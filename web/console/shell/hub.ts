import { createContext, useContext } from 'react';
import type { Answer } from '../api/routes.ts';
import { operationOf, type OpenApi } from '../api/schemas.ts';

export interface Country {
  readonly service: string;
  /** Unknown to a user who may not read the country's profile. */
  readonly profile?: Answer<'get', '/{country}/profile'>;
}

/** What does not change while a hub runs. */
export interface Hub {
  readonly sandbox: boolean;
  readonly services: readonly string[];
  readonly countries: readonly Country[];
  readonly openApi: OpenApi;
}

export const HubContext = createContext<Hub>({ sandbox: false, services: [], countries: [], openApi: { paths: {} } });
export const ServiceContext = createContext('');
/** The country that the menu shows. A page that is no country's gives its times in that one's zone. */
export const ChosenCountryContext = createContext('');

export const useHub = (): Hub => useContext(HubContext);

/** The service that the page is shown for, such as `mx`. Its pages' paths start with it. */
export const useService = (): string => useContext(ServiceContext);

/** Tells whether the hub has a route, such as `GET /{country}/outages`. */
export function useHas(): (route: string) => boolean {
  const [{ openApi }, service] = [useHub(), useService()];
  return (route) => operationOf(openApi, route, service) !== undefined;
}
