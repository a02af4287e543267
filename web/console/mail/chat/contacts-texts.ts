import { defineTexts } from '../../kit.ts';

export const texts = defineTexts({
  title: ['Contactos', 'Contacts'],
  lead: [
    'Se guardan en su buzón, así que los ve cualquier dispositivo.',
    'They are stored in your mailbox, so every device has them.',
  ],
  none: ['Todavía no hay contactos.', 'There are no contacts yet.'],
  add: ['Agregar un contacto', 'Add a contact'],
  profile: ['Su perfil', 'Your profile'],
  'profile?': ['Viaja con su primer mensaje a cada persona.', 'It goes with your first message to each person.'],
  status: ['Situación', 'Status'],
  organisation: ['Organización', 'Organisation'],
  phone: ['Teléfono', 'Telephone'],
  receipts: ['Enviar confirmaciones de lectura', 'Send read receipts'],
  announce: ['Enviarlo a quienes escribieron en los últimos 30 días', 'Send it to those who wrote in the last 30 days'],
  block: ['Bloquear', 'Block'],
  unblock: ['Desbloquear', 'Unblock'],
  blocking: [
    'Su correo nuevo irá a la carpeta BLOCKED, también el que envíe a sus grupos.',
    'Their new mail will go to the folder BLOCKED, what they send to your groups too.',
  ],
  unsigned: [
    'Su último mensaje no tenía firma DKIM: otra persona pudo enviarlo en su nombre.',
    'Their last message had no DKIM signature, so someone else may have sent it in their name.',
  ],
});
