// Says at all times where the answers are: on the server, on this tablet, or only in this page.

import { announce, countOf, note, troubles } from "./notices.js";
import { isOpen } from "./outbox.js";

export function showSaveState(interview, { finishing }) {
  const { outbox, unsent } = interview, label = document.getElementById("save-state");
  const [state, words] = !unsent.length ? ["saved", "Saved"]
    : !outbox.durable ? ["unsaved", `${countOf(unsent)} not saved`]
    : outbox.writing ? ["keeping", "Saving"]
    : ["kept", `${countOf(unsent)} kept on this tablet`];
  label.dataset.state = state;
  if (label.textContent !== words) label.textContent = words;

  // A form that was started offline may have no page on the server yet. The home page sends it.
  const returnTo = interview.form.revision < 0 ? "/" : `/forms/${interview.form.id}/interview/`;
  const notes = troubles(outbox, returnTo), waits = unsent.length && outbox.trouble;
  if (!outbox.durable) {
    notes.push(note("warning", `This browser gives no storage, so the form cannot work offline.${waits ? " Keep this page open until it says Saved." : ""}`));
  } else if (!isSecureContext && (waits || document.querySelector("progress").value === 1)) {
    notes.push(note("for-staff small", "Answers are kept if the network drops, but this page will not reload without one. Over HTTPS you could also reload and start forms offline."));
  }
  if (interview.isFinished && waits) notes.push(note("success", "The form is finished. It is sent when there is a network."));
  else if (!finishing && (outbox.closed.has(interview.form.id) || !isOpen(interview.form))) {
    notes.push(note("warning", "This form was finished or locked elsewhere. What you enter now is held for the coordinator."));
  }
  announce(document.getElementById("notices"), notes);
  document.getElementById("conflict").hidden = !interview.form.conflict;
}
