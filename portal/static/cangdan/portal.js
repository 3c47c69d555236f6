"use strict";

const CONTROL = "input:not([type=hidden]), select, textarea";
const PLANNED_DAY = "td:first-of-type input[type=date]";
const TYPED = "input:not([type=hidden], [type=checkbox], [type=radio], [type=file]), textarea";

function addRow(table) {
  const last = table.querySelector("tbody tr:last-child");
  const row = last.cloneNode(true);
  // A daily plan usually goes on with the next day and the same quantity.
  const day = row.querySelector(PLANNED_DAY);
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

function focusNext(control, among) {
  const follows = (other) => control.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING;
  const next = [...among].find((other) => follows(other) && other.offsetParent && !other.disabled);
  next?.focus();
  // What is scanned takes the place of a cell's text, but is added to a list of names.
  if (next?.matches("input")) next.select();
  else if (next?.matches("textarea")) next.setSelectionRange(next.value.length, next.value.length);
  return next;
}

// A scanner ends each code with Enter, so there only the button sends the form.
function moveOnAtEnter(event) {
  const control = event.target;
  // An input method takes this Enter to end its word. Safari tells so only by the key code.
  if (event.key !== "Enter" || event.isComposing || event.keyCode === 229) return;
  if (!control.matches("input:not([type=file], [type=submit], [type=button]), select")) return;
  // Nothing is scanned into a daily plan.
  const rows = control.closest(".rows-input");
  const table = rows?.querySelector(PLANNED_DAY) ? null : rows;
  if (!table && !control.form?.querySelector("[data-scanned]")) return;
  event.preventDefault();
  if (!table) focusNext(control, control.form.querySelectorAll(TYPED));
  else if (!focusNext(control, table.querySelectorAll(CONTROL))) {
    const cells = [...control.closest("tr").querySelectorAll("input")];
    if (cells.some((cell) => cell.value)) addRow(table);
    else cells[0].focus();
  }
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

document.addEventListener("keydown", moveOnAtEnter);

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
