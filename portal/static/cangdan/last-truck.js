"use strict";
// Ticks "no more goods will come" once this truck reaches what was declared, until the clerk decides.
const last = document.querySelector("[data-to-come]");
if (last) {
  const figure = (name) => parseFloat(last.form.elements[name].value.normalize("NFKC").replaceAll(",", ""));
  const follow = () => {
    const net = last.dataset.unit === "t" ? figure("gross") - figure("tare") : 0;
    last.checked = (figure("quantity") || net || 0) + 1e-9 >= parseFloat(last.dataset.toCome);
  };
  const inputs = ["quantity", "gross", "tare"].map((name) => last.form.elements[name]);
  inputs.forEach((input) => input.addEventListener("input", follow));
  last.addEventListener("change", () => inputs.forEach((input) => input.removeEventListener("input", follow)));
}
