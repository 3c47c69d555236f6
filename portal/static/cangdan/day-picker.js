"use strict";

(() => {
  const picker = document.querySelector(".day-picker");
  const form = picker.closest("form");
  const prompt = picker.innerHTML;
  let latest = 0;

  async function load(start = "") {
    const data = new FormData(form);
    const warrants = data.getAll("warrants").join(" ").trim();
    const request = ++latest;
    if (!warrants) return void (picker.innerHTML = prompt);
    const query = new URLSearchParams({ warrants, site: data.get("site"), start });
    const response = await fetch(`${picker.dataset.url}?${query}`).catch(() => null);
    const html = response?.ok && !response.redirected ? await response.text() : null;
    if (request !== latest) return;
    const pressed = picker.querySelector("[data-turn]:focus")?.dataset.turn;
    if (html === null) picker.textContent = picker.dataset.failed;
    else picker.innerHTML = html;
    if (pressed) refocus(pressed);
  }

  // The button that was pressed has been replaced, and the first page has no Earlier.
  function refocus(turn) {
    picker.tabIndex = -1;
    (picker.querySelector(`[data-turn=${turn}]`) ?? picker.querySelector("[data-turn]") ?? picker).focus();
  }

  function choose(button) {
    const body = form.querySelector(".rows-input tbody");
    const model = body.firstElementChild;
    const rows = JSON.parse(button.dataset.plan).map(({ day, quantity }) => {
      const row = model.cloneNode(true);
      row.querySelector("[name='plan.day']").value = day;
      row.querySelector("[name='plan.quantity']").value = quantity;
      return row;
    });
    if (rows.length) body.replaceChildren(...rows);
    form.elements.site.value = picker.querySelector("[data-site]").dataset.site;
    picker.querySelectorAll("[data-plan]").forEach((day) => day.setAttribute("aria-pressed", day === button));
  }

  form.addEventListener("change", ({ target }) => {
    if (target.matches("[name=warrants], [name=site], [data-tick-all]")) load();
  });
  picker.addEventListener("click", ({ target }) => {
    const button = target.closest("button");
    if (button?.dataset.plan) choose(button);
    if (button?.dataset.start) load(button.dataset.start);
  });
  load();
})();
