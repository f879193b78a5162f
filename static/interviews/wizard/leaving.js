// The ways out of the wizard. Each waits a moment for the server, so that the next page shows what was tapped.

import { atMost } from "../../base/request.js";
import { announceHandOver } from "../sync/hand-over.js";
import { moveTo, state } from "./state.js";
import { worksOffline } from "../sync/tablet.js";

const WAIT_FOR_SERVER = 6000;
const WAIT_IN_TROUBLE = 1000;
const WAIT_FOR_PAGE = 15000;
const NO_NETWORK =
  "There is no network, so no other page can open yet. Leave this page open: " +
  "the answers are sent when the network is back.";
const NO_HAND_OVER =
  "Handing over needs the server, which keeps the tablet to this one form. " +
  "Read the questions aloud instead.";

/** Go to the server's next page if it has everything, or else to the desk. False if neither is in reach. */
function goOn({ outbox, unsent, form, byResident }) {
  const hasDesk = worksOffline() && !outbox.store.atRisk && !byResident;
  if (unsent.length && !hasDesk) return false;
  // The page may never come. Whoever broke off can then go on with the form.
  if (state === "leaving") setTimeout(() => state === "gone" && moveTo("asking"), WAIT_FOR_PAGE);
  moveTo("gone");
  location.assign(unsent.length ? "/offline/" : `/forms/${form.id}/interview/?leave`);
  return true;
}

/** Call when the outbox has changed. A finish may have been sent or refused, or made in another tab. */
export function followFinish(interview) {
  if (state === "asking" && interview.isFinished) moveTo("finished");
  if (state !== "finished") return;
  if (!interview.refusedFinishes.length) return void goOn(interview);
  moveTo("asking");
  window.screenChanged();
}

/** Break off or, given the reason for any gaps, finish. */
export async function leave(interview, reason = null) {
  const { outbox, form, byResident } = interview;
  moveTo("leaving");
  if (reason !== null) await interview.finish(reason);
  // A resident has no desk, so the server must be known to answer.
  else if (byResident) outbox.stale.add(form.id);
  await atMost(outbox.trouble ? WAIT_IN_TROUBLE : WAIT_FOR_SERVER, outbox.flush());
  const isUnanswered = outbox.stale.has(form.id) && outbox.trouble !== "sign_in";
  if (reason !== null) {
    moveTo("finished");
    followFinish(interview);
  } else if ((byResident && isUnanswered) || !goOn(interview)) {
    moveTo("asking");
    alert(byResident ? "Please give the tablet back to a member of staff." : NO_NETWORK);
  }
}

export async function handOver(interview, post) {
  const { outbox, form } = interview;
  moveTo("leaving");
  outbox.stale.add(form.id);
  await atMost(WAIT_FOR_SERVER, outbox.flush());
  if (outbox.stale.has(form.id) || interview.unsent.length) {
    moveTo("asking");
    return alert(NO_HAND_OVER);
  }
  moveTo("gone");
  announceHandOver(form.id);
  post.submit();
}
