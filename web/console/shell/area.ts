import type { ComponentType } from 'react';
import { operationOf } from '../api/schemas.ts';
import type { Text } from '../i18n/texts.ts';
import type { Role, Viewer } from '../session/viewer.ts';
import type { Hub } from './hub.ts';

export interface Page {
  /** A wouter pattern below the service: `/ports/:portId` is at `#/mx/ports/…`, and a link to it says `/mx/ports/…`. */
  readonly path: string;
  readonly component: ComponentType;
  /** A carrier sees a service's pages only if it is a party of that service. */
  readonly roles: readonly Role[];
  /** Its entry in the menu, which is lit for every path below its own. */
  readonly menu?: Text;
  /** A route without which the page is not shown, such as `GET /{country}/outages`. */
  readonly needs?: string;
}

/** A folder's pages, and their heading in the menu. */
export interface Area {
  readonly of: 'the hub' | 'each country' | { readonly service: string };
  /** Areas of one title share a heading. */
  readonly title: Text;
  readonly pages: readonly Page[];
  /** Its pages keep the administrator's secret while they view as someone else. */
  readonly staysAdministrator?: boolean;
}

/** A page as one user has it, for one service. */
export interface Place extends Page {
  readonly area: Area;
  readonly service: string;
}

/** The menu has one country's pages at a time. */
export const isListedFor = (country: string, { area, service }: Place): boolean =>
  area.of !== 'each country' || service === country;

function servicesOf({ of }: Area, hub: Hub): string[] {
  if (of === 'the hub') return [''];
  if (of === 'each country') return hub.countries.map(({ service }) => service);
  return hub.services.filter((service) => service === of.service);
}

export const placesOf = (areas: readonly Area[], hub: Hub, viewer: Viewer, viewingAs: boolean): Place[] =>
  areas.flatMap((area) => {
    const role = viewingAs && area.staysAdministrator ? 'administrator' : viewer.role;
    return servicesOf(area, hub)
      .filter((service) => role !== 'carrier' || !service || viewer.parties[service])
      .flatMap((service) =>
        area.pages
          .filter(({ roles, needs }) => roles.includes(role) && (!needs || operationOf(hub.openApi, needs, service)))
          .map((page) => ({ ...page, area, service, path: (service && `/${service}`) + page.path })),
      );
  });
