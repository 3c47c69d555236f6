"use strict";

function addRow(table) {
  const last = table.querySelector("tbody tr:last-child");
  const row = last.cloneNode(true);
  // A daily plan usually goes on with the next day and the same quantity.
  const day = row.querySelector("input[type=date]");
  if (day && day.valueAsDate) day.stepUp();
  else row.querySelectorAll("input").forEach((input) => (input.value = ""));
  last.after(row);
  row.querySelector("input, select").focus();
}

function removeRow(row) {
  if (row.parentElement.children.length > 1) row.remove();
  else row.querySelectorAll("input").forEach((input) => (input.value = ""));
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
