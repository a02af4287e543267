import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const README = new URL('../README.md', import.meta.url);
const DOCS = new URL('../docs/', import.meta.url);
const pages = readdirSync(DOCS).flatMap((name) => (name.endsWith('.md') ? [new URL(name, DOCS)] : []));

const proseOf = (page: URL) => readFileSync(page, 'utf8').replace(/```.*?```/gs, '');

const linksIn = (page: URL) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, target]) => new URL(target, page));

/** As GitHub makes them. */
const anchorsIn = (page: URL) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(
    ([, heading]) =>
      `#${heading
        .toLowerCase()
        .replace(/[^\p{L}\p{N}_ -]/gu, '')
        .replaceAll(' ', '-')}`,
  );

it('each link leads to a file, and to a heading that it has', () => {
  const leads = (link: URL) => existsSync(link) && (!link.hash || anchorsIn(link).includes(decodeURI(link.hash)));
  const broken = [README, ...pages].flatMap((page) =>
    linksIn(page).flatMap((link) => (leads(link) ? [] : [`${page.pathname}: ${link.href}`])),
  );
  expect(broken).toEqual([]);
});

it('the README lists every page', () => {
  const listed = linksIn(README).map(({ pathname }) => pathname);
  expect(pages.map(({ pathname }) => pathname).filter((path) => !listed.includes(path))).toEqual([]);
});
