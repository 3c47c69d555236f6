"use strict";

const CONTROL = "input:not([type=hidden]), select, textarea";

function addRow(table) {
  const last = table.querySelector("tbody tr:last-child");
  const row = last.cloneNode(true);
  // A daily plan usually goes on with the next day and the same quantity.
  const day = row.querySelector("input[type=date]");
  if (day && day.valueAsDate) day.stepUp();
  else row.querySelectorAll("input").forEach((input) => (input.value = ""));
  last.after(row);
  row.querySelectorAll("[aria-invalid]").forEach((input) => input.removeAttribute("aria-invalid"));
  row.querySelector(CONTROL).focus();
}

function removeRow(row) {
  const neighbour = row.nextElementSibling ?? row.previousElementSibling;
  if (neighbour) row.remove();
  else row.querySelectorAll("input").forEach((input) => (input.value = ""));
  (neighbour ?? row).querySelector(CONTROL).focus();
}

function showWhetherAllAreTicked(all) {
  const boxes = [...all.closest(".selection").querySelectorAll("input[type=checkbox][name]")];
  all.checked = boxes.length > 0 && boxes.every((box) => box.checked);
  all.indeterminate = !all.checked && boxes.some((box) => box.checked);
}

function focusFirstError() {
  const error = document.querySelector("form :is(.form-error, .field.invalid)");
  if (!error) return;
  const control = error.querySelector("[aria-invalid]") ?? error.querySelector(CONTROL);
  // A form with a field of its own choosing, such as signing in, is ready for another try there.
  (control ?? document.querySelector("[autofocus]") ?? error).focus({ preventScroll: true });
  error.scrollIntoView({ block: "center" });
  control?.scrollIntoView({ block: "nearest" });
}

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-add-row]")) addRow(target.closest(".rows-input"));
  if (target.matches("[data-remove-row]")) removeRow(target.closest("tr"));
  if (target.matches("[data-tick-all]")) {
    const boxes = target.closest("table, .selection").querySelectorAll("input[type=checkbox][name]");
    boxes.forEach((box) => (box.checked = target.checked));
  }
  if (target.matches(".menu-toggle")) {
    target.setAttribute("aria-expanded", document.getElementById("navigation").classList.toggle("open"));
  }
});

document.addEventListener("change", ({ target }) => {
  const all = target.closest(".selection")?.querySelector("[data-tick-all]");
  if (all) showWhetherAllAreTicked(all);
});

// The skip link leaves a fragment in the address, which would take the focus away from an error.
document.addEventListener("submit", () => {
  if (location.hash) history.replaceState(history.state, "", location.pathname + location.search);
}, { capture: true });

document.querySelectorAll(".selection [data-tick-all]").forEach(showWhetherAllAreTicked);
focusFirstError();
