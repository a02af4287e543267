import { defineTexts } from '../kit.ts';

/** The words that several pages share. */
export const texts = defineTexts({
  porting: ['Portabilidad', 'Porting'],
  inbox: ['Pendientes', 'Awaiting you'],
  cases: ['Trámites', 'Cases'],
  case: ['Trámite', 'Case'],
  newRequest: ['Nueva solicitud', 'New request'],
  reviews: ['Revisiones', 'Reviews'],
  reviewer: ['Revisor', 'The reviewer'],
  files: ['Archivos', 'Files'],
  messages: ['Mensajes', 'Messages'],
  message: ['Mensaje', 'Message'],
  numbers: ['Números', 'Numbers'],
  state: ['Estado', 'State'],
  reason: ['Motivo', 'Reason'],
  comments: ['Comentarios', 'Comments'],
  documents: ['Documentos', 'Documents'],
  date: ['Fecha', 'Date'],
  actions: ['Acciones', 'Actions'],
  participant: ['Participante', 'Participant'],
  count: [
    (count: string) => `${count} ${count === '1' ? 'número' : 'números'}`,
    (count: string) => `${count} ${count === '1' ? 'number' : 'numbers'}`,
  ],
});

/** How often a page that others change is read again. */
export const REFRESH_MS = 20_000;
