import { defineTexts, useHub, useText, useTexts, wordFor } from '../kit.ts';

const names = defineTexts({
  platform: ['Personal y accesos', 'Staff and sign-ins'],
  de: ['Alemania', 'Germany'],
  uk: ['Reino Unido', 'United Kingdom'],
  devices: ['Equipos', 'Devices'],
  mail: ['Correo', 'Mail'],
  spdc: ['Teléfonos', 'Handsets'],
});

export function useServiceName(): (service: string) => string {
  const [t, text, { countries }] = [useTexts(names), useText(), useHub()];
  return (service) => {
    const profile = countries.find((country) => country.service === service)?.profile;
    return profile ? text(profile.name) : (wordFor(t, service) ?? service);
  };
}
