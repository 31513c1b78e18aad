// Draws a screen as its glass looks.

/**
 * @param {HTMLCanvasElement} canvas
 * @param {LcdScreen} screen gives the geometry
 * @param {Spec} spec gives the colours
 * @param {(x: number, y: number) => string} dotAt
 * @param {boolean} [isSmall]
 */
function paintGlass(canvas, screen, spec, dotAt, isSmall = false) {
  const margin = 3;
  const pitch = isSmall ? 2 : screen.graphic ? 5 : 10;
  // Gaps between small dots would shimmer when the browser scales them.
  const size = pitch < 10 ? pitch : pitch - 1;
  const width = screen.dots[0].length;
  const height = screen.dots.length;
  /** @type {(dot: number, cell: number) => number} */
  const place = (dot, cell) => (margin + dot + (screen.graphic ? 0 : Math.floor(dot / cell))) * pitch;
  canvas.width = place(width - 1, screen.cell.width) + (margin + 1) * pitch;
  canvas.height = place(height - 1, screen.cell.height) + (margin + 1) * pitch;
  const pen = canvas.getContext("2d");
  if (!pen) {
    return;
  }
  pen.fillStyle = spec.background;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.fillStyle = spec.ink;
  for (let y = 0; y < height; ++y) {
    for (let x = 0; x < width; ++x) {
      const dot = dotAt(x, y);
      const left = place(x, screen.cell.width);
      const top = place(y, screen.cell.height);
      pen.globalAlpha = dot === "#" ? 1 : 0.07;
      pen.fillRect(left, top, size, size);
      if (dot === "?" && (x + y) % 3 === 0) {
        pen.globalAlpha = 0.22;
        pen.fillRect(left, top, size, size);
      }
    }
  }
}

/**
 * @param {LcdScreen} screen
 * @param {Spec} spec
 * @param {boolean} [isSmall]
 */
function glassCanvas(screen, spec, isSmall = false) {
  const canvas = html("canvas", "");
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", `The screen: ${screen.lines.join(" / ")}`);
  if (screen.dots.length > 0) {
    paintGlass(canvas, screen, spec, (x, y) => screen.dots[y][x], isSmall);
  }
  return canvas;
}

/**
 * @param {LcdScreen} screen
 * @param {Spec} spec
 * @param {string} caption
 */
function glassFigure(screen, spec, caption) {
  const notes = [caption];
  if (screen.display_on === false) {
    notes.push("The display is off.");
  }
  if (screen.dots.some((row) => row.includes("?"))) {
    notes.push("Hatched dots are not known from this capture.");
  }
  const hidesText = screen.display_on === false && !screen.graphic;
  return html("figure", screen.graphic ? "glass graphic" : "glass",
    html("div", "bezel", glassCanvas(screen, spec)),
    html("figcaption", "", notes.join(" "),
      hidesText && " Its RAM holds:", hidesText && html("pre", "", screen.lines.join("\n"))));
}
