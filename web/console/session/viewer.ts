import { createContext, useContext } from 'react';
import { defineTexts } from '../i18n/texts.ts';

export const roleNames = defineTexts({
  administrator: ['Administrador', 'Administrator'],
  reviewer: ['Revisor', 'Reviewer'],
  regulator: ['Regulador', 'Regulator'],
  carrier: ['Operador', 'Carrier'],
});

export type Role = keyof typeof roleNames;

export interface Viewer {
  readonly role: Role;
  /** The administrator's token and a party's secret have none. */
  readonly login?: string;
  readonly name?: string;
  /** For a carrier, the party that it is in each service. */
  readonly parties: Readonly<Record<string, string | undefined>>;
}

export const ViewerContext = createContext<Viewer | undefined>(undefined);

export const useViewer = (): Viewer => useContext(ViewerContext)!;
