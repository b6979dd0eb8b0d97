import { createHash } from "node:crypto";
import type { Definition } from "../../core/index.ts";
import { columns, label } from "./label.ts";
import { railroad } from "./library.ts";
import { trackOf } from "./tracks.ts";

/** Several times what a reader can take in, and little enough to draw on the event loop. */
const MAX_EXPRESSIONS = 2000;

/** In pixels. */
const MARGIN = 16;
const HEADING = 18;
const HEADING_COLUMN = 8;

const STYLE = `
:root{--paper:#fff;--ink:#1d2127;--rail:#7b8491;--text:#e4f4ee;--rule:#eef0f4;background:var(--paper)}
@media(prefers-color-scheme:dark){:root{--paper:#191c21;--ink:#e4e7ec;--rail:#7b8491;--text:#17382f;--rule:#272c34}}
path{fill:none;stroke:var(--rail);stroke-width:1.5}
rect{fill:var(--rule);stroke:var(--rail)}
.terminal rect{fill:var(--text)}
rect.group-box{fill:none;stroke-dasharray:4 3}
text{fill:var(--ink);font:13px ui-monospace,Menlo,Consolas,monospace;text-anchor:middle;white-space:pre}
.comment{font-size:11px;font-style:italic}
.heading{font-weight:700;text-anchor:start}
`;

/** The source by which a Content-Security-Policy allows a diagram's style sheet and no other. */
export const DIAGRAM_STYLE = `'sha256-${createHash("sha256").update(STYLE).digest("base64")}'`;

/** A grammar's railroad diagram, as an SVG document of bounded size. It says what it leaves out. */
export function drawDiagram(definitions: readonly Definition[]): string {
  const budget = { left: MAX_EXPRESSIONS };
  const parts: string[] = [];
  let [width, y] = [0, MARGIN];
  const heading = (text: string): void => {
    const escaped = text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
    parts.push(`<text class="heading" x="${MARGIN}" y="${y + 12}">${escaped}</text>`);
    width = Math.max(width, columns(text) * HEADING_COLUMN);
    y += HEADING;
  };

  for (const [drawn, { name, expression }] of definitions.entries()) {
    if (budget.left <= 0) {
      heading(`${definitions.length - drawn} more rules not drawn`);
      break;
    }
    heading(label(name));
    const drawing = railroad.ComplexDiagram(trackOf(expression, budget)).format(4);
    Object.assign(drawing.attrs, { x: MARGIN - 4, y });
    parts.push(drawing.toString());
    width = Math.max(width, drawing.attrs.width);
    y += drawing.attrs.height + MARGIN;
  }

  const [right, bottom] = [Math.ceil(width) + 2 * MARGIN, Math.ceil(y)];
  const body = parts.join("");
  const size = `width="${right}" height="${bottom}" viewBox="0 0 ${right} ${bottom}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}><title>Railroad diagram</title><style>${STYLE}</style>${body}</svg>`;
}
