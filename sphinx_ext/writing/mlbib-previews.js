/* Shows a citation's reference while the pointer is over its link or the link has the focus. Escape closes it. */
(() => {
  "use strict";
  const GAP = 8; // pixels
  const LINGER = 250; // milliseconds in which the pointer may cross from the link into the preview

  const templates = new Map();
  for (const template of document.querySelectorAll("template.mlbib-preview")) {
    templates.set(template.dataset.href, template);
  }
  const box = Object.assign(document.createElement("div"), { id: "mlbib-preview", hidden: true });
  box.setAttribute("role", "tooltip");
  document.body.append(box);

  let shownFor = null;
  let ownTitle = null;
  let closing = 0;

  function citationLink(element) {
    const link = element.closest?.(".bibtex-citation a[href]");
    return link && templates.has(link.getAttribute("href")) ? link : null;
  }

  function backgroundBehind(element) {
    for (; element; element = element.parentElement) {
      const colour = getComputedStyle(element).backgroundColor;
      if (!/^rgba|^transparent|\//.test(colour)) return colour;
    }
    return "Canvas";
  }

  /* Themes name their colours in many ways, so the box takes those that stand around the link. */
  function adoptLook(link) {
    const text = getComputedStyle(link.closest(".bibtex-citation").parentElement);
    Object.assign(box.style, { color: text.color, fontFamily: text.fontFamily, background: backgroundBehind(link) });
    box.style.setProperty("--mlbib-link", getComputedStyle(link).color);
  }

  /* Below the link if there is room, and always inside the window. */
  function place() {
    box.style.left = "0";
    const link = shownFor.getBoundingClientRect();
    const { width, height } = box.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    const fitsBelow = link.bottom + height + 2 * GAP <= clientHeight || link.top < height + 2 * GAP;
    box.style.top = `${fitsBelow ? link.bottom + GAP : link.top - height - GAP}px`;
    const left = getComputedStyle(box).direction === "rtl" ? link.right - width + 2 * GAP : link.left - 2 * GAP;
    box.style.left = `${Math.max(GAP, Math.min(left, clientWidth - width - GAP))}px`;
  }

  function show(link) {
    clearTimeout(closing);
    if (link === shownFor) return;
    hide();
    shownFor = link;
    ownTitle = link.getAttribute("title"); // the browser's own tooltip would cover the preview
    link.removeAttribute("title");
    link.setAttribute("aria-describedby", box.id);
    box.replaceChildren(templates.get(link.getAttribute("href")).content.cloneNode(true));
    box.hidden = false;
    adoptLook(link);
    place();
  }

  function hide() {
    clearTimeout(closing);
    if (!shownFor) return;
    if (ownTitle !== null) shownFor.setAttribute("title", ownTitle);
    shownFor.removeAttribute("aria-describedby");
    shownFor = null;
    box.hidden = true;
  }

  document.addEventListener("mouseover", ({ target }) => {
    const link = citationLink(target);
    if (link) return show(link);
    clearTimeout(closing);
    if (shownFor && !box.contains(target) && !shownFor.matches(":focus-visible")) closing = setTimeout(hide, LINGER);
  });
  document.addEventListener("focusin", ({ target }) => {
    const link = citationLink(target);
    if (link) show(link);
    else if (!box.contains(target)) hide();
  });
  document.addEventListener("focusout", ({ target }) => target === shownFor && !box.matches(":hover") && hide());
  document.addEventListener("click", ({ target }) => box.contains(target) || hide());
  document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
  document.addEventListener("scroll", () => shownFor && place(), { capture: true, passive: true });
})();
