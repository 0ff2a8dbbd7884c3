// Saves a drawing as an SVG file that stands alone, for slides.

import { download, isConfined, make, notify } from './dom.js';

/** Programs that make slides read attributes, and little of CSS. */
const PAINT = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-opacity',
  'stroke-width',
  'stroke-dasharray',
];
const TYPE = ['font-size', 'font-weight', 'font-style', 'text-anchor'];

/**
 * @param {SVGSVGElement} svg A drawing that is not on the page.
 * @param {string} name
 */
export function saveFigure(svg, name) {
  // The styles apply only while it is in the document, and slides are light whatever the page is.
  const stage = make('div', 'stage', svg);
  document.body.append(stage);
  const elements = [...svg.querySelectorAll('rect, path, polygon, circle, text')];
  const looks = elements.map((element) => {
    const style = getComputedStyle(element);
    const names = element.matches('text') ? [...PAINT.slice(0, 2), ...TYPE] : PAINT;
    return names.map((name) => [name, style.getPropertyValue(name).replaceAll('px', '')]);
  });
  stage.remove();
  for (const [at, element] of elements.entries()) {
    for (const [name, value] of looks[at]) element.setAttribute(name, value);
  }
  svg.setAttribute('font-family', "'DejaVu Sans Mono', Menlo, Consolas, monospace");
  for (const text of svg.querySelectorAll('text')) {
    text.setAttributeNS('http://www.w3.org/XML/1998/namespace', 'xml:space', 'preserve');
  }
  download(name, 'image/svg+xml', new XMLSerializer().serializeToString(svg));
  if (isConfined()) notify('If no file is saved, open this page in a tab of its own.');
}
