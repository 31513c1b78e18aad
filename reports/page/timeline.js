// The instructions, beside the screen as each one left it.

const kRowHeight = 26;
const kRowsInView = 14;

/**
 * The entry during which a finding happened.
 * @param {PackedEntry[]} entries
 * @param {Finding} finding
 */
function entryOf(entries, { interval, time_ns: time }) {
  const moment = interval ? Math.max(time, interval.to_ns) : time;
  const next = entries.findIndex(([start]) => start > moment);
  return next < 0 ? entries.length - 1 : Math.max(next - 1, 0);
}

/**
 * The entries that mention `query`, and those after which the screen came to show it.
 * @param {PackedEntry[]} entries
 * @param {string} query in lower case
 */
function entriesMatching(entries, query) {
  let wasShown = false;
  return entries.flatMap(([, kind, bytes, meaning, , , screen], at) => {
    const isShown = Array.isArray(screen) ? screen[4].toLowerCase().includes(query) : wasShown;
    const appeared = isShown && !wasShown;
    wasShown = isShown;
    return appeared || `${kind} ${bytes} ${meaning}`.toLowerCase().includes(query) ? [at] : [];
  });
}

/**
 * @param {PackedEntry[]} entries
 * @param {number} last
 * @param {LcdScreen} screen gives the size
 * @returns {(x: number, y: number) => string}
 */
function dotsAfter(entries, last, screen) {
  const width = screen.dots[0].length;
  const dots = new Array(width * screen.dots.length).fill("?");
  for (const [, , , , , , patch] of entries.slice(0, last + 1)) {
    if (Array.isArray(patch)) {
      const [left, top, patchWidth, changed] = patch;
      for (let at = 0; at < changed.length; ++at) {
        dots[(top + Math.floor(at / patchWidth)) * width + left + (at % patchWidth)] = changed[at];
      }
    }
  }
  return (x, y) => dots[y * width + x];
}

class TimelineView {
  /**
   * @param {Result} result
   * @param {Timeline} timeline with at least one entry
   * @param {LcdScreen} screen
   */
  constructor(result, timeline, screen) {
    this.entries = timeline.entries;
    this.screen = screen;
    this.spec = result.spec;
    this.current = 0;
    /**
     * Entries by index. The row ~n stands for what was left out before entry n.
     * @type {number[]}
     */
    this.rows = [];
    /** @type {Map<number, Finding[]>} */
    this.findings = new Map();
    const accounted = this.entries.reduce((sum, entry) => sum + entry[4] + entry[5], 0);
    for (const finding of result.findings.filter((one) => one.verdict === "fail")) {
      const at = entryOf(this.entries, finding);
      // A finding among instructions that were left out is not pinned on their neighbour.
      const isBeforeGap = this.entries[at + 1] ? this.entries[at + 1][5] > 0 : accounted < timeline.total;
      if (!isBeforeGap) {
        this.findings.set(at, [...(this.findings.get(at) || []), finding]);
      }
    }

    this.canvas = html("canvas", "");
    this.caption = html("figcaption", "");
    this.caption.setAttribute("aria-live", "polite");
    this.matches = html("span", "note matches");
    this.content = html("div", "");
    this.list = html("div", "listing", this.content);
    this.list.tabIndex = 0;
    this.list.style.height = `${kRowsInView * kRowHeight}px`;
    this.list.addEventListener("scroll", () => this.drawRows());
    this.list.addEventListener("keydown", (event) => this.onKey(event));
    this.search = Object.assign(html("input", ""), { type: "search" });
    this.search.placeholder = "Search instructions, bytes or screen text";
    this.search.setAttribute("aria-label", this.search.placeholder);
    this.search.addEventListener("input", () => this.filter());
    this.search.addEventListener("keydown", (event) => event.key === "Enter" && this.move(1));
    this.slider = Object.assign(html("input", ""), { type: "range", min: "0", max: String(this.entries.length - 1) });
    this.slider.setAttribute("aria-label", "Instruction");
    this.slider.addEventListener("input", () => this.select(Number(this.slider.value)));
    this.element = this.layOut(timeline.total);
  }

  /** @param {number} total instructions in the capture */
  layOut(total) {
    const kept = this.entries.reduce((sum, entry) => sum + entry[4], 0);
    const extent = kept < total
      ? `To keep this page small, ${grouped(total - kept)} of ${counted(total, "instruction")} are left out; ` +
        "“lcdcheck decode” lists them all."
      : `${counted(total, "instruction")}. A dot marks each one that changed the screen.`;
    return section("timeline", "Timeline",
      html("p", "note", extent),
      html("div", "columns",
        html("div", "",
          html("figure", this.screen.graphic ? "glass graphic" : "glass", html("div", "bezel", this.canvas)),
          html("div", "controls",
            button("previous", "◀ Change", () => this.jump(-1)), this.slider,
            button("next", "Change ▶", () => this.jump(1))),
          this.caption),
        html("div", "", html("div", "controls", this.search, this.matches), this.list)));
  }

  filter() {
    const query = this.search.value.trim().toLowerCase();
    this.rows = query
      ? entriesMatching(this.entries, query)
      : this.entries.flatMap((entry, at) => (entry[5] > 0 ? [~at, at] : [at]));
    this.matches.textContent = query ? `${grouped(this.rows.length)} found` : "";
    this.content.style.height = `${this.rows.length * kRowHeight}px`;
    this.select(query && this.rows.length > 0 ? this.rows[0] : this.current);
  }

  /** @param {Finding} finding */
  reveal(finding) {
    this.search.value = "";
    this.current = entryOf(this.entries, finding);
    this.filter();
    this.element.scrollIntoView();
    this.list.focus({ preventScroll: true });
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    /** @type {Record<string, number>} */
    const steps = {
      ArrowUp: -1, ArrowDown: 1, PageUp: -kRowsInView, PageDown: kRowsInView, Home: -Infinity, End: Infinity,
    };
    if (event.key in steps) {
      event.preventDefault();
      this.move(steps[event.key]);
    }
  }

  /** @param {number} steps among the rows that are listed */
  move(steps) {
    const listed = this.rows.filter((row) => row >= 0);
    if (listed.length > 0) {
      this.select(listed[clamp(listed.indexOf(this.current) + steps, 0, listed.length - 1)]);
    }
  }

  /** @param {1 | -1} direction towards the next change of the screen */
  jump(direction) {
    let at = this.current + direction;
    while (this.entries[at] && !Array.isArray(this.entries[at][6])) {
      at += direction;
    }
    this.select(clamp(at, 0, this.entries.length - 1));
  }

  /** @param {number} chosen */
  select(chosen) {
    this.current = chosen;
    this.slider.value = String(chosen);
    const [time, , , meaning] = this.entries[chosen];
    const known = this.entries.findIndex((entry, at) => at >= chosen && entry[6] !== 0);
    paintGlass(this.canvas, this.screen, this.spec, dotsAfter(this.entries, known < 0 ? chosen : known, this.screen));
    const standIn = known < 0 ? "an earlier one" : `that at ${instant(this.entries[known][0])}`;
    this.caption.replaceChildren();
    withChildren(this.caption, [
      html("p", "", html("b", "", instant(time)), ` ${meaning}`),
      known !== chosen && html("p", "note", `The screen of this moment was not kept; this is ${standIn}.`),
      ...(this.findings.get(chosen) || []).map((finding) =>
        html("p", "flag", code(finding.rule), ` ${finding.message}`)),
    ]);
    const top = this.rows.indexOf(chosen) * kRowHeight;
    const offset = top - this.list.scrollTop;
    if (top >= 0 && (offset < 0 || offset > (kRowsInView - 1) * kRowHeight)) {
      this.list.scrollTop = top - (kRowsInView >> 1) * kRowHeight;
    }
    this.drawRows();
  }

  // Only the rows in view exist.
  drawRows() {
    const first = Math.max(Math.floor(this.list.scrollTop / kRowHeight) - kRowsInView, 0);
    this.content.style.paddingTop = `${first * kRowHeight}px`;
    this.content.replaceChildren(...this.rows.slice(first, first + 3 * kRowsInView).map((row) => this.rowFor(row)));
  }

  /** @param {number} row */
  rowFor(row) {
    if (row < 0) {
      return html("div", "row skipped", `${counted(this.entries[~row][5], "instruction")} left out`);
    }
    const [time, kind, bytes, meaning, repeats, , screen] = this.entries[row];
    const element = html("div", `row ${kind}`,
      html("span", "number", `${(time / 1e6).toFixed(4)} ms`), html("span", "bytes", bytes),
      html("span", "meaning", repeats > 1 ? `${grouped(repeats)} status reads, ending in: ${meaning}` : meaning));
    element.classList.toggle("current", row === this.current);
    element.classList.toggle("changed", Array.isArray(screen));
    element.classList.toggle("flagged", this.findings.has(row));
    element.addEventListener("click", () => this.select(row));
    return element;
  }
}
