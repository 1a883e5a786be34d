import { Html } from './html';

/** `footer` goes on each printed page. It stands inside a style, so only plain characters of it are kept. */
export function styleOf(footer: string): Html {
  return new Html(`
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }
h1 { font-size: 1.7em; line-height: 1.25; margin: 0 } .subtitle { font-size: 1.25em; margin: .2em 0 .8em }
h2 { font-size: 1.3em; margin: 1.8em 0 .5em; border-bottom: 2px solid #444 }
h3 { font-size: 1.05em; margin: 1.3em 0 .4em } h4 { font-size: 1em; margin: .9em 0 .3em }
h2, h3, h4, p.lead { break-after: avoid } p, ul, ol { margin: .5em 0 } p { break-inside: avoid } a { color: inherit }
nav ol { columns: 2; list-style: none; padding: 0 }
code { overflow-wrap: anywhere } .none, .more { font-style: italic } .more { break-before: avoid }
dl { display: grid; grid-template-columns: 9em minmax(0, 1fr); gap: .15em 1em; margin: .5em 0 }
dt { font-weight: 600 } dd { margin: 0; white-space: pre-line }
.notice { border: 1.5px solid #444; padding: .2em .8em; margin: 1em 0; break-inside: avoid }
article { border-top: 1px solid #888; margin-top: 1.3em } article h3 { margin-top: .5em } article dl { break-inside: avoid }
.table { overflow-x: auto } table { border-collapse: collapse; min-width: 50%; font-size: .87em; margin: .4em 0 }
table.short { break-inside: avoid } .figure + :not(.figure) { padding-left: 1.2em }
th, td { padding: .2em .5em; border-bottom: 1px solid #ccc; text-align: left; vertical-align: top }
th { background: #eee; border-bottom-color: #444; vertical-align: bottom } tr { break-inside: avoid }
.figure { text-align: right; font-variant-numeric: tabular-nums } td.figure, td.name, td.time span { white-space: nowrap }
td.prose { white-space: pre-line; overflow-wrap: anywhere; min-width: 7em }
@page { size: A4; margin: 15mm 14mm 18mm;
  @bottom-left { content: "${footer.replace(/[^\w ,.:-]/g, '_')}"; font: 8pt system-ui, sans-serif }
  @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt system-ui, sans-serif } }
@media print { body { margin: 0; padding: 0; max-width: none; font-size: 9pt } .table { overflow: visible } a { text-decoration: none } }
`);
}
