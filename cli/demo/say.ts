/** Prints below a step of a story, indented. */
export const say = (text: string): void => console.log(text.trimEnd().replace(/^/gm, '      '));
