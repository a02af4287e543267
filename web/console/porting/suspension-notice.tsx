import type { ReactNode } from 'react';
import { defineTexts, Notice, useTexts } from '../kit.ts';
import { useCountry } from './country.tsx';

const texts = defineTexts({
  suspended: [
    (name: string) =>
      `${name} está suspendido: no puede iniciar trámites ni recibir números, pero debe seguir respondiendo. Consulte al administrador.`,
    (name: string) =>
      `${name} is suspended: it can start nothing and receive no numbers, but must still answer. Ask the administrator.`,
  ],
});

/** Shows nothing unless the user's own participant is suspended. */
export function SuspensionNotice(): ReactNode {
  const [t, { own, participants }] = [useTexts(texts), useCountry()];
  const participant = participants.find(({ code }) => code === own);
  return participant?.suspended && <Notice tone="warning">{t.suspended(participant.name)}</Notice>;
}
