// Skip logic, by the rules of instruments/logic.py. A reason for no answer is {missing: "refused"}.

const OPEN = "open";
const CLOSED = "closed";
const UNDECIDED = "undecided";

export const same = (a, b) => JSON.stringify(a ?? null) === JSON.stringify(b ?? null);

export class Sheet {
  constructor(rules, answers = {}) {
    this.items = new Map(rules.items.map((item) => [item.id, item]));
    this.pages = rules.pages;
    this.answers = new Map(Object.entries(answers).filter(([, answer]) => answer !== null));
    this.states = new Map();
    for (const item of rules.items) this.states.set(item.id, this.evaluate(item.ask_if));
  }

  evaluate(condition) {
    if (!condition) return OPEN;
    const { item, codes, min = -Infinity, max = Infinity, all, any } = condition;
    if (item) {
      const value = this.answers.get(item);
      if (this.states.get(item) === CLOSED) return CLOSED;
      if (typeof value !== "number") return UNDECIDED;
      return (!codes || codes.includes(value)) && value >= min && value <= max ? OPEN : CLOSED;
    }
    const parts = (all ?? any).map((part) => this.evaluate(part));
    const [decisive, otherwise] = all ? [CLOSED, OPEN] : [OPEN, CLOSED];
    if (parts.includes(decisive)) return decisive;
    return parts.includes(UNDECIDED) ? UNDECIDED : otherwise;
  }

  get(id) {
    return this.answers.get(id) ?? null;
  }

  shows(id) {
    const state = this.states.get(id);
    return state === OPEN || (state === UNDECIDED && this.answers.has(id));
  }

  /** Change one answer, and withdraw those that it rules out. */
  set(id, answer) {
    if (answer === null) this.answers.delete(id);
    else this.answers.set(id, answer);
    for (const item of this.items.values()) {
      const now = this.evaluate(item.ask_if);
      if (now !== OPEN && now !== this.states.get(item.id)) this.answers.delete(item.id);
      this.states.set(item.id, now);
    }
  }

  isGap(id) {
    return this.shows(id) && !this.items.get(id).optional && !this.answers.has(id);
  }

  gaps() {
    return this.pages.flat().filter((id) => this.isGap(id));
  }
}
