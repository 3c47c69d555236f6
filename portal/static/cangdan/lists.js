"use strict";

// A list's selection lasts for as long as the tab. With `all`, its keys are the rows left out.
function keepSelection(form) {
  const name = `selection:${form.dataset.list}`;
  const boxes = [...form.querySelectorAll("tbody .tick input")];
  const pageBox = form.querySelector("[data-tick-all]");
  const count = form.querySelector("[data-count]");
  let all, keys;

  function load() {
    const kept = JSON.parse(sessionStorage.getItem(name)) ?? {};
    // "All that match" means something else under another filter.
    const isStale = kept.all && kept.filter !== form.dataset.filter;
    all = Boolean(kept.all) && !isStale;
    keys = new Set(isStale ? [] : kept.keys);
    show();
  }

  function show() {
    sessionStorage.setItem(name, JSON.stringify({ all, keys: [...keys], filter: form.dataset.filter }));
    const size = all ? Math.max(form.dataset.total - keys.size, 0) : keys.size;
    boxes.forEach((box) => (box.checked = keys.has(box.value) !== all));
    pageBox.checked = boxes.every((box) => box.checked);
    pageBox.indeterminate = !pageBox.checked && boxes.some((box) => box.checked);
    form.elements.all.checked = all;
    form.elements.all.indeterminate = all && keys.size > 0;
    form.elements.ticked.value = all ? "" : [...keys].join("\n");
    form.elements.unticked.value = all ? [...keys].join("\n") : "";
    count.textContent = size ? count.dataset.count.replace("{count}", all && "capped" in form.dataset ? `${size}+` : size) : "";
    form.classList.toggle("has-selection", size > 0);
    form.classList.toggle("no-selection", size === 0);
    form.querySelectorAll("[data-needs-selection]").forEach((button) => (button.disabled = !size));
  }

  function restart(withAll) {
    all = withAll;
    keys.clear();
    show();
  }

  form.addEventListener("change", ({ target }) => {
    if (target === form.elements.all) return restart(target.checked);
    for (const box of target === pageBox ? boxes : [target]) {
      if (target.checked === all) keys.delete(box.value);
      else keys.add(box.value);
    }
    show();
  });
  form.addEventListener("reset", (event) => {
    event.preventDefault();
    restart(false);
    form.elements.all.focus();
  });
  addEventListener("pageshow", load);
  load();
}

document.querySelectorAll("form[data-list]:has(table)").forEach(keepSelection);
document.querySelector("form[data-uses-selection]")?.addEventListener("submit", ({ target }) => {
  sessionStorage.removeItem(`selection:${target.dataset.usesSelection}`);
});
