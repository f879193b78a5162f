// The tablet's display settings. A classic script in the head, so that they hold from the first paint.

{
  const apply = ({ size = "normal", contrast = "off", advance = "off" }) =>
    Object.assign(document.documentElement.dataset, { size, contrast, advance });
  const orNothing = (use) => {
    try {
      return use();
    } catch {
      return null; // The browser gives no storage, so the settings last for this page.
    }
  };
  apply(orNothing(() => JSON.parse(localStorage.getItem("qolsite.display"))) ?? {});
  window.chooseDisplay = (settings) => {
    apply(settings);
    orNothing(() => localStorage.setItem("qolsite.display", JSON.stringify(settings)));
  };
}
