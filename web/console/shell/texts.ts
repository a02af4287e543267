import { defineTexts } from '../i18n/texts.ts';

export const texts = defineTexts({
  country: ['País', 'Country'],
  menu: ['Menú', 'Menu'],
  skip: ['Ir al contenido', 'Skip to the content'],
  signOut: ['Cerrar sesión', 'Sign out'],
  password: ['Cambiar contraseña', 'Change password'],
  reference: ['Referencia de la API', 'API reference'],
  missing: ['Página no encontrada', 'Page not found'],
  missingWhy: [
    'Esta página no existe, o no corresponde a su rol.',
    'This page does not exist, or is not for your role.',
  ],
  home: ['Ir al inicio', 'Go to the start'],
  broken: ['Esta página falló', 'This page has failed'],
  reload: ['Volver a cargar', 'Reload'],
  console: ['Consola', 'Console'],
});
