// A scale from bottom to top, whose marker follows the finger.

/** Put a question's marker at an answer. Without a number there is none. */
export function mark(question, { min, max }, answer) {
  const marker = question.querySelector(".marker"), known = typeof answer === "number";
  marker?.setAttribute("visibility", known ? "visible" : "hidden");
  if (known) marker?.setAttribute("transform", `translate(0 ${(500 * (max - answer)) / (max - min)})`);
}

/** Call `moved(question, value)` while a finger is on a scale, and `lifted(question, value)` when it leaves. */
export function listenToDrags(root, itemOf, moved, lifted) {
  root.addEventListener("pointerdown", (down) => {
    const scale = down.target.closest("[data-thermometer]"), question = scale?.closest("[data-item]");
    if (!scale || !down.isPrimary || down.button) return;
    const { min, max } = itemOf(question), tube = scale.querySelector(".tube").getBoundingClientRect();
    let value;
    const follow = ({ pointerId, clientY }) => {
      if (pointerId !== down.pointerId) return;
      value = Math.round(min + Math.min(1, Math.max(0, (tube.bottom - clientY) / tube.height)) * (max - min));
      moved(question, value);
    };
    scale.setPointerCapture(down.pointerId);
    scale.onpointermove = follow;
    // If the system takes the finger away, what the screen shows is still what is stored.
    scale.onpointerup = scale.onpointercancel = ({ pointerId }) => {
      if (pointerId !== down.pointerId) return;
      scale.onpointermove = scale.onpointerup = scale.onpointercancel = null;
      if (question.isConnected) lifted(question, value);
    };
    follow(down);
  });
}
