// The lower edge of the screen: says when more lies below it, and keeps a page that shrinks from sliding.

const main = document.querySelector("main"), byId = (id) => document.getElementById(id);
let isScrolled = false;

/** Offer "More below" while an answer or an instruction is out of sight. */
export function lookBelow() {
  const parts = [...main.querySelectorAll(".preamble, [data-item]:not([hidden]) .no-answer")];
  const edge = Math.min(main.getBoundingClientRect().bottom, byId("notices").getBoundingClientRect().top);
  const isCut = parts.some((part) => part.getBoundingClientRect().bottom > edge + 8);
  if (byId("more").hidden === isCut) byId("more").hidden = !isCut;
}

export function backToTop() {
  if (!isScrolled) return;
  byId("answers").style.minHeight = "";
  main.scrollTop = 0;
  isScrolled = false;
}

export function watchFold() {
  main.addEventListener("scroll", () => {
    isScrolled = main.scrollTop > 0;
    // If a follow-up or a notice closed now, the browser would otherwise scroll back to fill the gap.
    byId("answers").style.minHeight = `calc(100% + ${Math.floor(main.scrollTop)}px)`;
    lookBelow();
  });
  const sizes = new ResizeObserver(() => requestAnimationFrame(lookBelow));
  for (const part of [main, byId("screen"), byId("notices")]) sizes.observe(part);
  byId("more").addEventListener("click", () => main.scrollBy(0, 0.7 * main.clientHeight));
}
