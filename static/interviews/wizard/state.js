// The wizard is in one state at a time, which <body data-state> shows.
//
//   opening   The tablet's storage is being read. Taps are picked up afterwards, and a press of a button waits.
//   asking    The only state in which an answer can be given.
//   leaving   Finish, Break off or Hand to the resident was pressed, and the server has a moment to catch up.
//   finished  The form is finished, but neither the server nor the desk can be reached.
//   gone      Another page is loading.

const MOVES = {
  opening: ["asking"],
  asking: ["leaving", "finished"],
  leaving: ["asking", "finished", "gone"],
  finished: ["asking", "gone"],
  gone: ["asking"],
};

export let state = "opening";

export function moveTo(next) {
  if (next === state) return;
  if (!MOVES[state].includes(next)) throw new Error(`The wizard cannot go from ${state} to ${next}.`);
  state = document.body.dataset.state = next;
  for (const part of document.querySelectorAll("#screen, .tools, footer")) part.inert = state !== "asking";
}
