// Draws marks in pixels, so that dots and text keep their size on any screen.

const MARGIN = 38;

function svgElement(tag, attributes, text) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== undefined) element.textContent = text;
  return element;
}

class Picture {
  constructor(svg, film) {
    this.svg = svg;
    this.film = film;
    svg.style.setProperty("--shape", (film.size[0] + 150) / (film.size[1] + 150));
    this.measure();
  }

  // Fits the film to the room that there is now.
  measure() {
    const { width, height } = this.svg.getBoundingClientRect();
    const [across, up] = this.film.size;
    const cell = this.film.marks.find((mark) => mark.form === "area" && mark.text);
    const margin = cell ? 10 : Math.min(MARGIN, width / 13);
    const scale = Math.max(0.01, Math.min((width - 2 * margin) / across, (height - 2 * margin) / up));
    this.width = width;
    this.pixel = ([x, y]) => [width / 2 + (x - across / 2) * scale, height / 2 - (y - up / 2) * scale];
    this.drawn = new Map();
    // Text in cells shrinks with them, and goes when it could not be read.
    const room = cell ? (cell.points[1][0] - cell.points[0][0]) * scale : Infinity;
    this.noteSize = Math.min(14, room / 2.7);
    this.rule(width, height);
  }

  rule(width, height) {
    const parts = this.film.ticks.flatMap((ticks, axis) => {
      let taken = -Infinity;
      return ticks.flatMap(([text, value]) => {
        const at = this.pixel([value, value])[axis];
        const line = svgElement("path", { d: axis ? `M0 ${at}H${width}` : `M${at} 0V${height}` });
        const half = 4 * text.length + 2;
        const fits = axis ? at > 10 && at < height - 20 : at - half > Math.max(taken, 14) && at + half < width;
        if (!fits) return [line];
        taken = at + half;
        const place = axis ? { x: 4, y: at + 4 } : { x: at, y: height - 5, "text-anchor": "middle" };
        return [line, svgElement("text", place, text)];
      });
    });
    this.svg.querySelector("#paper").replaceChildren(...parts);
  }

  show(frame) {
    const seen = this.film.marks.filter((mark) => mark.from <= frame && frame < (mark.until ?? Infinity));
    this.drawn = new Map(seen.map((mark) => [mark, this.drawn.get(mark) ?? this.draw(mark)]));
    // Only what changed is touched, which keeps large grids quick.
    const group = this.svg.querySelector("#marks");
    const wanted = new Set(this.drawn.values());
    for (const child of [...group.children]) if (!wanted.has(child)) child.remove();
    let next = group.firstChild;
    for (const element of wanted) {
      if (element === next) next = next.nextSibling;
      else group.insertBefore(element, next);
    }
  }

  draw({ form, role, points, text }) {
    const at = points.map(this.pixel);
    const look = { class: `${form} ${role}` };
    const [x, y] = at[0];
    if (form === "note") {
      const shown = this.noteSize < 7 ? "" : text;
      return svgElement("text", { ...look, x, y, "font-size": this.noteSize }, shown);
    }
    if (form === "label") {
      // Names stand above their place, and values below it.
      const side = x + 9 * text.length + 12 > this.width ? -1 : 1;
      const place = { x: x + 8 * side, y: y + (role === "input" ? -9 : 21) };
      return svgElement("text", { ...look, ...place, "text-anchor": side > 0 ? "start" : "end" }, text);
    }
    const d = {
      area: () => `M${at.join("L")}Z`,
      line: () => `M${at.join("L")}h0`,
      arrow: () => `M${at.join("L")}${arrowhead(at.at(-2), at.at(-1))}`,
      dot: () => `M${at.join("h0M")}h0`,
    }[form]();
    const path = svgElement("path", { ...look, d });
    if (text) path.append(svgElement("title", {}, text));
    return path;
  }
}

// The head stops short of the tip, where a dot usually is.
function arrowhead([x0, y0], [x1, y1]) {
  if (Math.hypot(x1 - x0, y1 - y0) < 22) return "";
  const angle = Math.atan2(y1 - y0, x1 - x0);
  const back = (length, turn) => [x1 - length * Math.cos(angle + turn), y1 - length * Math.sin(angle + turn)];
  return `M${back(21, 0.27)}L${back(10, 0)}L${back(21, -0.27)}`;
}
