import { defineTexts } from '../kit.ts';

/** The fields of every connection that the hub makes. */
export const tlsWords = defineTexts({
  url: ['URL', 'URL'],
  password: ['Contraseña', 'Password'],
  ca: ['Autoridad certificadora', 'Certificate authority'],
  'ca?': ['En PEM. Sustituye a las del sistema.', "In PEM. It is trusted in place of the system's."],
  cert: ['Certificado de cliente', 'Client certificate'],
  key: ['Llave privada', 'Private key'],
});
