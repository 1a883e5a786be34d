/** Markup that is ours. Any other text is escaped on its way in, so a user's text cannot be forgotten. */
export class Html {
  constructor(readonly text: string) {}
}

type Content = Html | string | number | readonly Content[];

export function html(markup: TemplateStringsArray, ...contents: readonly Content[]): Html {
  return new Html(markup.reduce((text, piece, at) => text + rendered(contents[at - 1] ?? '') + piece));
}

function rendered(content: Content): string {
  if (content instanceof Html) return content.text;
  if (typeof content === 'object') return content.map(rendered).join('');
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
