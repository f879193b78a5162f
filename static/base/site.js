// Small conveniences. Every page works without them.

for (const select of document.querySelectorAll("form[data-new] select[data-local-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (select.value === "UTC" && [...select.options].some((option) => option.value === zone))
    select.value = zone;
}

for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}

document.querySelector("[aria-invalid=true]")?.focus();
