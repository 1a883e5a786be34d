import { Markup } from './markup';

export const STYLE = new Markup(`
@page { margin: 14mm; }
html { font: 12.5px/1.4 system-ui, sans-serif; color: #1a1f27; background: #fff; print-color-adjust: exact; }
body { max-width: 760px; margin: 24px auto; padding: 0 16px; overflow-wrap: anywhere; }
header { display: flex; justify-content: space-between; gap: 24px; border-bottom: 2px solid #14467a; padding-bottom: 6px; }
h1 { font-size: 20px; line-height: 1.2; margin: 0; }
h2 { font-size: 13px; margin: 14px 0 3px; color: #14467a; }
p { margin: 5px 0; }
article + article, article + nav, nav + article { margin-top: 48px; }
.last { text-align: right; white-space: nowrap; }
.last b { font-size: 20px; line-height: 1.2; }
.note, th, svg text { color: #525c69; fill: #525c69; font-size: 11px; }
.stop { border-left: 3px solid #a3261b; padding-left: 8px; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(280px, 1fr)); gap: 0 28px; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 1.5px 0 1.5px 10px; text-align: right; border-bottom: 1px solid #dfe3e8; }
th { font-weight: 600; overflow-wrap: normal; }
td:not(.text) { white-space: nowrap; }
.text { text-align: left; }
tr > :first-child { padding-left: 0; }
tr, svg, .pair > div { break-inside: avoid; }
h2 { break-after: avoid; }
svg { width: 100%; display: block; }
svg path { fill: none; stroke-linejoin: round; stroke-linecap: round; }
.ground { fill: #f0f2f5; }
.grid { stroke: #d3d8df; }
path.back-tested { stroke: #6b7583; stroke-width: 1.1; }
path.live { stroke: #14467a; stroke-width: 2; }
@media print {
  html { font-size: 11.5px; }
  body { max-width: none; margin: 0; padding: 0; }
  article + article, nav + article { break-before: page; margin-top: 0; }
}
`);
