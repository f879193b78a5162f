// One page mostly looks like the last. Changing only what differs spares the browser most of its layout work.

// What a user has typed or opened must not carry over.
const NEVER_KEPT = ".typing, [data-item] textarea, details[open], .thermometer";

/** The steps that would make `live` equal to `wanted`, whose nodes they use up. Nothing changes until they run. */
export function stepsTo(live, wanted, steps = []) {
  // A page's class is only its layout.
  const isAlike = live.nodeName === wanted.nodeName && (live.className === wanted.className || live.dataset?.page);
  if (!isAlike || live.matches?.(NEVER_KEPT)) steps.push(() => live.replaceWith(wanted));
  else if (live.nodeType !== Node.ELEMENT_NODE) {
    if (live.data !== wanted.data) steps.push(() => (live.data = wanted.data));
  } else {
    if (live.checked) steps.push(() => (live.checked = false));
    for (const { name } of live.attributes) if (!wanted.hasAttribute(name)) steps.push(() => live.removeAttribute(name));
    for (const { name, value } of wanted.attributes) if (live.getAttribute(name) !== value) steps.push(() => live.setAttribute(name, value));
    const olds = [...live.childNodes], news = [...wanted.childNodes];
    for (const old of olds.slice(news.length)) steps.push(() => old.remove());
    news.forEach((node, n) => (olds[n] ? stepsTo(olds[n], node, steps) : steps.push(() => live.append(node))));
  }
  return steps;
}
