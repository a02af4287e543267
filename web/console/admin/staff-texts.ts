import { defineTexts } from '../kit.ts';

export const texts = defineTexts({
  title: ['Personal', 'Staff'],
  lead: [
    'Cada persona tiene su propio usuario, y la bitácora dice quién hizo qué.',
    'Each person has a login of their own, and the journal says who did what.',
  ],
  invite: ['Invitar a alguien', 'Invite someone'],
  create: ['Crear la invitación', 'Create the invitation'],
  none: ['Nadie tiene usuario todavía.', 'Nobody has a login yet.'],
  noMatch: ['Nadie coincide.', 'Nobody matches.'],
  filter: ['Usuario, nombre u operador', 'Login, name or carrier'],
  login: ['Usuario', 'Login'],
  role: ['Rol', 'Role'],
  actsFor: ['Actúa por', 'Acts for'],
  participant: [(country: string) => `Participante en ${country}`, (country: string) => `Participant in ${country}`],
  mailbox: ['Buzón para el chat', 'Mailbox for chat'],
  organisation: ['Organización del registro de equipos', "Device registry's organisation"],
  taken: [
    (login: string) => `Alguien ya tiene el usuario ${login}.`,
    (login: string) => `Someone already has the login ${login}.`,
  ],
  invited: ['Invitado', 'Invited'],
  active: ['Activo', 'Active'],
  disabled: ['Deshabilitado', 'Disabled'],
  disable: ['Deshabilitar', 'Disable'],
  disableWhy: [
    'Sus sesiones terminarán, y no podrá entrar hasta que se le habilite.',
    'Their sessions will end, and they cannot sign in until they are enabled.',
  ],
  enable: ['Habilitar', 'Enable'],
  enableWhy: ['Podrá entrar de nuevo con su contraseña.', 'They can sign in again with their password.'],
  reinvite: ['Nueva invitación', 'New invitation'],
  reinviteWhy: [
    'Su contraseña y sus sesiones dejarán de servir, y elegirá otra con un enlace nuevo.',
    'Their password and sessions will stop working, and they choose another with a new link.',
  ],
  invitation: [(login: string) => `Invitación para ${login}`, (login: string) => `Invitation for ${login}`],
  link: ['Enlace de invitación', 'Invitation link'],
  linkWhy: [
    'Hágale llegar este enlace. Sirve una sola vez, durante siete días.',
    'Pass this link on. It works once, within seven days.',
  ],
  'administrator?': [
    'Puede hacerlo todo, incluso administrar al personal.',
    'May do everything, and manages the staff.',
  ],
  'reviewer?': ['Lee trámites y documentos, y dictamina.', 'Reads cases and documents, and gives verdicts.'],
  'regulator?': [
    'Lee trámites, informes y bitácoras, y no cambia nada.',
    'Reads cases, reports and journals, and changes nothing.',
  ],
  'carrier?': [
    'Actúa por su operador, y solo ve lo de este.',
    "Acts as their carrier, and sees only what is that carrier's.",
  ],
});
