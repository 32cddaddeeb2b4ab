// Adds filters, search and keys to a page that reads without them.
"use strict";

/**
 * @typedef {{element: HTMLElement, text: string, count: number, facets: Record<string, string>}} Finding
 * @typedef {{element: HTMLDetailsElement, text: string, findings: Finding[]}} Card
 */

/**
 * @template {Element} T
 * @param {new () => T} kind
 * @param {string} selector
 * @param {ParentNode} parent
 * @returns {T[]}
 */
function all(kind, selector, parent = document) {
  return [...parent.querySelectorAll(selector)].flatMap((found) => (found instanceof kind ? [found] : []));
}

/** @param {Element} element */
function searchable(element) {
  return (element.textContent ?? "").toLowerCase();
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {HTMLDetailsElement} element @returns {Card} */
function readCard(element) {
  const findings = all(HTMLElement, ".findings > li", element).map((item) => ({
    element: item,
    text: `${searchable(item)} ${item.dataset.rule}`.toLowerCase(),
    count: Number(item.dataset.count),
    facets: {
      severity: element.dataset.severity ?? "",
      rule: item.dataset.rule ?? "",
      partition: item.dataset.partition ?? "",
    },
  }));
  const shared = all(HTMLElement, ".shared :is(.path, .hit, dd)", element);
  return { element, findings, text: shared.map(searchable).join(" ") };
}

/**
 * Every word must be there. One in quotes must be a whole name.
 * @param {string} query
 * @returns {RegExp[]}
 */
function searchPatterns(query) {
  return query.toLowerCase().split(/\s+/).filter(Boolean).map((word) => {
    const literal = word.replace(/^"|"$/g, "").replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    return new RegExp(/^".+"$/.test(word) ? `(?<![\\w-])${literal}(?![\\w-])` : literal);
  });
}

class FindingList {
  /** @param {HTMLFormElement} form */
  constructor(form) {
    this.form = form;
    this.search = all(HTMLInputElement, "#search")[0];
    this.status = all(HTMLElement, "#shown")[0];
    this.opener = all(HTMLButtonElement, "#open-all")[0];
    this.boxes = all(HTMLInputElement, "[type=checkbox]", form);
    this.cards = all(HTMLDetailsElement, ".card").map(readCard);
    this.total = this.cards.flatMap((card) => card.findings).reduce((sum, { count }) => sum + count, 0);
    form.addEventListener("input", () => this.filter());
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("reset", (event) => {
      event.preventDefault();
      this.show("");
    });
    this.opener.addEventListener("click", () => this.openAll(this.opener.textContent === "Open all"));
    form.hidden = this.opener.hidden = false;
    all(HTMLElement, "#contents")[0].hidden = true;
  }

  /** Drops every filter, and searches anew. @param {string} query */
  show(query) {
    this.search.value = query;
    this.boxes.forEach((box) => (box.checked = false));
    this.filter();
  }

  filter() {
    const patterns = searchPatterns(this.search.value);
    const chosen = this.boxes.filter((box) => box.checked);
    /** @type {Map<string, number>} */
    const counts = new Map();
    let shown = 0;
    for (const card of this.cards) {
      const unmet = patterns.filter((pattern) => !pattern.test(card.text));
      for (const finding of card.findings) {
        const isFound = unmet.every((pattern) => pattern.test(finding.text));
        const facets = Object.entries(finding.facets);
        const failed = facets.filter(([name, value]) =>
          chosen.some((box) => box.name === name) &&
          !chosen.some((box) => box.name === name && box.value === value));
        finding.element.hidden = !isFound || failed.length > 0;
        shown += finding.element.hidden ? 0 : finding.count;
        // A box counts what ticking it would show, so its own group's ticks do not limit it.
        for (const [name, value] of isFound ? facets : []) {
          if (failed.every(([other]) => other === name)) {
            counts.set(`${name} ${value}`, (counts.get(`${name} ${value}`) ?? 0) + finding.count);
          }
        }
      }
      card.element.hidden = card.findings.every((finding) => finding.element.hidden);
    }
    this.summarize(shown, counts, patterns.length + chosen.length > 0);
  }

  /** @param {number} shown @param {Map<string, number>} counts @param {boolean} isFiltered */
  summarize(shown, counts, isFiltered) {
    const fewCauses = 3;
    for (const box of this.boxes) {
      const [count] = all(HTMLElement, ".count", box.parentElement ?? box);
      count.textContent = String(counts.get(`${box.name} ${box.value}`) ?? 0);
    }
    for (const section of all(HTMLElement, ".of-rule")) {
      section.hidden = isFiltered && !section.querySelector(".card:not([hidden])");
    }
    const causes = this.visible();
    for (const card of causes) {
      // A closed card shows only its first finding, which may not be the one that was asked for.
      card.element.open ||= isFiltered && (causes.length <= fewCauses || Boolean(card.findings[0].element.hidden));
    }
    this.status.textContent =
      `${isFiltered ? `${shown} of ` : ""}${counted(this.total, "finding")} with ${counted(causes.length, "cause")}`;
  }

  visible() {
    return this.cards.filter((card) => !card.element.hidden);
  }

  /** @param {boolean} isOpen */
  openAll(isOpen) {
    this.visible().forEach((card) => (card.element.open = isOpen));
    this.opener.textContent = isOpen ? "Close all" : "Open all";
  }

  /** @param {number} step */
  moveFocus(step) {
    const cards = this.visible().map((card) => card.element);
    const current = cards.findIndex((card) => card.contains(document.activeElement));
    cards[current < 0 ? 0 : current + step]?.querySelector("summary")?.focus();
  }

  /** @param {KeyboardEvent} event */
  handleKey(event) {
    const isTyping = event.target === this.search;
    if (event.ctrlKey || event.metaKey || event.altKey) {
      return;
    }
    if (event.key === "Escape") {
      this.show("");
    } else if (isTyping ? event.key === "Enter" : event.key === "j" || event.key === "k") {
      this.moveFocus(event.key === "k" ? -1 : 1);
    } else if (!isTyping && event.key === "/") {
      this.search.select();
      this.search.focus();
    } else {
      return;
    }
    event.preventDefault();
  }

  revealLinked() {
    const target = document.getElementById(location.hash.slice(1));
    if (target?.closest("[hidden]")) {
      this.show("");
    }
    if (target instanceof HTMLDetailsElement) {
      target.open = true;
    }
    target?.scrollIntoView();
  }
}

/** Fades all but one node's lines. @param {SVGSVGElement} picture @param {string | undefined} id */
function trace(picture, id) {
  const reached = new Set();
  for (const edge of all(SVGElement, ".edge", picture)) {
    const ends = (edge.dataset.ends ?? "").split(" ");
    if (edge.classList.toggle("traced", ends.some((end) => end === id))) {
      ends.forEach((end) => reached.add(end));
    }
  }
  all(SVGElement, ".node", picture).forEach((node) => node.classList.toggle("traced", reached.has(node.dataset.node)));
  picture.classList.toggle("tracing", id !== undefined);
}

/** @param {SVGSVGElement} picture @param {FindingList | undefined} list */
function connectPicture(picture, list) {
  for (const node of all(SVGElement, ".node", picture)) {
    node.setAttribute("tabindex", "0");
    ["mouseenter", "focus"].forEach((kind) => node.addEventListener(kind, () => trace(picture, node.dataset.node)));
    ["mouseleave", "blur"].forEach((kind) => node.addEventListener(kind, () => trace(picture, undefined)));
    if (!list || !node.dataset.name) {
      continue;
    }
    const showFindings = () => {
      list.show(`"${node.dataset.name}"`);
      list.search.focus({ preventScroll: true });
      document.getElementById("findings")?.scrollIntoView();
    };
    node.setAttribute("role", "button");
    node.addEventListener("click", showFindings);
    node.addEventListener("keydown", (event) => {
      if (event.key === "Enter" || event.key === " ") {
        event.preventDefault();
        event.stopPropagation();
        showFindings();
      }
    });
  }
}

function start() {
  const list = all(HTMLFormElement, "#filters").map((form) => new FindingList(form)).pop();
  all(SVGSVGElement, "#boundary svg").forEach((picture) => connectPicture(picture, list));
  if (list) {
    document.addEventListener("keydown", (event) => list.handleKey(event));
    window.addEventListener("hashchange", () => list.revealLinked());
    list.revealLinked();
  }
}

start();
