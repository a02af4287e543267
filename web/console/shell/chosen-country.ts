import { useEffect } from 'react';
import type { Hub } from './hub.ts';

const KEY = 'portico.country';

export const rememberCountry = (service: string): void => localStorage.setItem(KEY, service);

/** The country whose pages the menu lists: that of the page, or else the last one visited, or else the user's first. */
export function useChosenCountry({ countries }: Hub, location: string): string {
  const own = countries.filter(({ profile }) => profile).map(({ service }) => service);
  const visited = own.find((service) => service === location.split('/')[1]);
  useEffect(() => void (visited && rememberCountry(visited)), [visited]);
  return visited ?? own.find((service) => service === localStorage.getItem(KEY)) ?? own[0] ?? '';
}
